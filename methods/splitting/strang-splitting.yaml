name: Strang splitting
source: Coefficients from LLNL/sundials, src/arkode/arkode_splittingstep_coefficients.c (Strang)
equation: dy = f(y)*dt + g(y)*dt
order: 2
scheme: |
  Y1 = flow(h/2*f, y)
  Y2 = flow(h*g, Y1)
  y_next = flow(h/2*f, Y2)
