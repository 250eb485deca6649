name: Lie-Trotter splitting
source: Coefficients from LLNL/sundials, src/arkode/arkode_splittingstep_coefficients.c (LieTrotter)
equation: dy = f(y)*dt + g(y)*dt
order: 1
scheme: |
  Y1 = flow(h*f, y)
  y_next = flow(h*g, Y1)
