name: ARS(4,4,3)
source: >-
  Ascher, Ruuth and Spiteri (1997); coefficients from petsc/petsc, src/ts/impls/arkimex/arkimex.c
  (TSARKIMEXARS443)
notes: >-
  f is treated explicitly and g implicitly. The result is the last stage; the source file instead
  applies the last implicit row to f as well.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 3
scheme: |
  F1 = f(y, t)
  Y2 = y + 1/2*h*F1 + 1/2*h*G2
  F2 = f(Y2, t + h/2)
  G2 = g(Y2, t + h/2)
  Y3 = y + h*(11/18*F1 + 1/18*F2) + h*(1/6*G2 + 1/2*G3)
  F3 = f(Y3, t + 2/3*h)
  G3 = g(Y3, t + 2/3*h)
  Y4 = y + h*(5/6*F1 - 5/6*F2 + 1/2*F3) + h*(-1/2*G2 + 1/2*G3 + 1/2*G4)
  F4 = f(Y4, t + h/2)
  G4 = g(Y4, t + h/2)
  Y5 = y + h*(1/4*F1 + 7/4*F2 + 3/4*F3 - 7/4*F4) + h*(3/2*G2 - 3/2*G3 + 1/2*G4 + 1/2*G5)
  G5 = g(Y5, t + h)
  y_next = Y5
