name: Symmetric parallel splitting
source: >-
  Coefficients from LLNL/sundials, src/arkode/arkode_splittingstep_coefficients.c
  (SymmetricParallel)
notes: The mean of the two Lie-Trotter splittings.
equation: dy = f(y)*dt + g(y)*dt
order: 2
scheme: |
  y_next = (flow(h*g, flow(h*f, y)) + flow(h*f, flow(h*g, y)))/2
