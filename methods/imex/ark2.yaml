name: ARK2
source: >-
  Giraldo, Kelly and Constantinescu (2013); coefficients from LLNL/sundials,
  src/arkode/arkode_butcher_erk.def and arkode_butcher_dirk.def (ARK2)
notes: f is treated explicitly and g implicitly.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 2
let:
  gamma: 1 - sqrt(2)/2
  delta: sqrt(2)/4
scheme: |
  F1 = f(y, t)
  G1 = g(y, t)
  Y2 = y + 2*gamma*h*F1 + h*(gamma*G1 + gamma*G2)
  F2 = f(Y2, t + 2*gamma*h)
  G2 = g(Y2, t + 2*gamma*h)
  Y3 = y + h*(((3 - 2*sqrt(2))/6)*F1 + ((3 + 2*sqrt(2))/6)*F2) + h*(delta*G1 + delta*G2 + gamma*G3)
  F3 = f(Y3, t + h)
  G3 = g(Y3, t + h)
  y_next = y + h*(delta*(F1 + G1) + delta*(F2 + G2) + gamma*(F3 + G3))
