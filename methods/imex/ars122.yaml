name: IMEX midpoint rule, ARS(1,2,2)
source: >-
  Ascher, Ruuth and Spiteri (1997); coefficients from petsc/petsc, src/ts/impls/arkimex/arkimex.c
  (TSARKIMEXARS122)
notes: f is treated explicitly and g implicitly.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 2
scheme: |
  F1 = f(y, t)
  Y2 = y + 1/2*h*F1 + 1/2*h*G2
  F2 = f(Y2, t + h/2)
  G2 = g(Y2, t + h/2)
  y_next = y + h*(F2 + G2)
