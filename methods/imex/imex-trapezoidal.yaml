name: >-
  IMEX trapezoidal rule: Heun's method with Crank-Nicolson
source: Coefficients from petsc/petsc, src/ts/impls/arkimex/arkimex.c (TSARKIMEXA2)
notes: f is treated explicitly and g implicitly.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 2
scheme: |
  F1 = f(y, t)
  G1 = g(y, t)
  Y2 = y + h*F1 + h*(1/2*G1 + 1/2*G2)
  F2 = f(Y2, t + h)
  G2 = g(Y2, t + h)
  y_next = y + h*(1/2*(F1 + G1) + 1/2*(F2 + G2))
