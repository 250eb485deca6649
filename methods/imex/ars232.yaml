name: ARS(2,3,2)
source: >-
  Ascher, Ruuth and Spiteri (1997); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSDIRK/src/imex_tableaus.jl (ARS232Tableau)
notes: f is treated explicitly and g implicitly.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 2
let:
  gamma: 1 - sqrt(2)/2
  delta: -2*sqrt(2)/3
scheme: |
  F1 = f(y, t)
  Y2 = y + gamma*h*F1 + gamma*h*G2
  F2 = f(Y2, t + gamma*h)
  G2 = g(Y2, t + gamma*h)
  Y3 = y + h*(delta*F1 + (1 - delta)*F2) + h*((1 - gamma)*G2 + gamma*G3)
  F3 = f(Y3, t + h)
  G3 = g(Y3, t + h)
  y_next = y + h*((1 - gamma)*(F2 + G2) + gamma*(F3 + G3))
