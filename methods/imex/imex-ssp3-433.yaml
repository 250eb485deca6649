name: IMEX-SSP3(4,3,3)
source: >-
  Pareschi and Russo (2005); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSDIRK/src/imex_tableaus.jl (IMEXSSP3433Tableau)
notes: f is treated explicitly and g implicitly.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 3
let:
  alpha: 0.24169426078821
  beta: 0.06042356519705
  eta: 0.12915286960590
scheme: |
  Y1 = y + alpha*h*G1
  G1 = g(Y1, t + alpha*h)
  Y2 = y + h*(-alpha*G1 + alpha*G2)
  F2 = f(Y2, t)
  G2 = g(Y2, t)
  Y3 = y + h*F2 + h*((1 - alpha)*G2 + alpha*G3)
  F3 = f(Y3, t + h)
  G3 = g(Y3, t + h)
  Y4 = y + h*(1/4*F2 + 1/4*F3) + h*(beta*G1 + eta*G2 + (1/2 - beta - eta - alpha)*G3 + alpha*G4)
  F4 = f(Y4, t + h/2)
  G4 = g(Y4, t + h/2)
  y_next = y + h*(1/6*(F2 + G2) + 1/6*(F3 + G3) + 2/3*(F4 + G4))
