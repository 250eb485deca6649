name: IMEX-SSP2(3,3,2)
source: >-
  Pareschi and Russo (2005); coefficients from petsc/petsc, src/ts/impls/arkimex/arkimex.c
  (TSARKIMEXPRSSP2)
notes: f is treated explicitly and g implicitly.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 2
scheme: |
  Y1 = y + 1/4*h*G1
  F1 = f(Y1, t)
  G1 = g(Y1, t + h/4)
  Y2 = y + 1/2*h*F1 + 1/4*h*G2
  F2 = f(Y2, t + h/2)
  G2 = g(Y2, t + h/4)
  Y3 = y + h*(1/2*F1 + 1/2*F2) + h*(1/3*G1 + 1/3*G2 + 1/3*G3)
  F3 = f(Y3, t + h)
  G3 = g(Y3, t + h)
  y_next = y + h*(1/3*(F1 + G1) + 1/3*(F2 + G2) + 1/3*(F3 + G3))
