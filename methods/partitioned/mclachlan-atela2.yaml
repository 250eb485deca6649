name: McLachlan-Atela method of order 2
source: >-
  McLachlan and Atela (1992); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSymplecticRK/src/symplectic_tableaus.jl (McAte2)
equation: |
  dq = f(p)*dt
  dp = F(q)*dt
order: 2
let:
  a: sqrt(2)/2
scheme: |
  Q1 = q + (1 - a)*h*f(p)
  P1 = p + a*h*F(Q1)
  q_next = Q1 + a*h*f(P1)
  p_next = P1 + (1 - a)*h*F(q_next)
