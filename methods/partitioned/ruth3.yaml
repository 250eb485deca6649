name: Ruth's third-order method
source: >-
  Ruth (1983); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSymplecticRK/src/symplectic_tableaus.jl (Ruth3)
equation: |
  dq = f(p)*dt
  dp = F(q)*dt
order: 3
scheme: |
  Q1 = q + 7/24*h*f(p)
  P1 = p + 2/3*h*F(Q1)
  Q2 = Q1 + 3/4*h*f(P1)
  P2 = P1 - 2/3*h*F(Q2)
  q_next = Q2 - 1/24*h*f(P2)
  p_next = P2 + h*F(q_next)
