name: ARS(3,4,3)
source: >-
  Ascher, Ruuth and Spiteri (1997); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSDIRK/src/imex_tableaus.jl (ARS343Tableau)
notes: >-
  f is treated explicitly and g implicitly. The explicit coefficients have only ten digits, hence
  the tolerance.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 3
tolerance: 1e-9
let:
  gamma: 0.4358665215084590
  b3: (1 - 4*gamma + 2*gamma^2)/(1 - gamma)
  b2: 1 - gamma - b3
scheme: |
  F1 = f(y, t)
  Y2 = y + gamma*h*F1 + gamma*h*G2
  F2 = f(Y2, t + gamma*h)
  G2 = g(Y2, t + gamma*h)
  Y3 = y + h*(0.3212788860*F1 + 0.3966543748*F2) + h*((1 - gamma)/2*G2 + gamma*G3)
  F3 = f(Y3, t + (1 + gamma)/2*h)
  G3 = g(Y3, t + (1 + gamma)/2*h)
  Y4 = y + h*(-0.1058582960*F1 + 0.5529291479*F2 + 0.5529291479*F3) + h*(b2*G2 + b3*G3 + gamma*G4)
  F4 = f(Y4, t + h)
  G4 = g(Y4, t + h)
  y_next = y + h*(b2*(F2 + G2) + b3*(F3 + G3) + gamma*(F4 + G4))
