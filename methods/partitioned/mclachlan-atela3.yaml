name: McLachlan-Atela method of order 3
source: >-
  McLachlan and Atela (1992); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSymplecticRK/src/symplectic_tableaus.jl (McAte3)
equation: |
  dq = f(p)*dt
  dp = F(q)*dt
order: 3
let:
  a1: 0.9196615230173999
  a2: 1/(4*a1) - a1/2
  a3: 1 - a1 - a2
scheme: |
  Q1 = q + a3*h*f(p)
  P1 = p + a1*h*F(Q1)
  Q2 = Q1 + a2*h*f(P1)
  P2 = P1 + a2*h*F(Q2)
  q_next = Q2 + a1*h*f(P2)
  p_next = P2 + a3*h*F(q_next)
