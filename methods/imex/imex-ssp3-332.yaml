name: IMEX-SSP3(3,3,2)
source: >-
  Pareschi and Russo (2005); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSDIRK/src/imex_tableaus.jl (IMEXSSP3332Tableau)
notes: f is treated explicitly and g implicitly.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 2
let:
  gamma: 1 - sqrt(2)/2
scheme: |
  Y1 = y + gamma*h*G1
  F1 = f(Y1, t)
  G1 = g(Y1, t + gamma*h)
  Y2 = y + h*F1 + h*((1 - 2*gamma)*G1 + gamma*G2)
  F2 = f(Y2, t + h)
  G2 = g(Y2, t + (1 - gamma)*h)
  Y3 = y + h*(1/4*F1 + 1/4*F2) + h*((1/2 - gamma)*G1 + gamma*G3)
  F3 = f(Y3, t + h/2)
  G3 = g(Y3, t + h/2)
  y_next = y + h*(1/6*(F1 + G1) + 1/6*(F2 + G2) + 2/3*(F3 + G3))
