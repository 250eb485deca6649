name: Calvo-Sanz-Serna symplectic method of order 4
source: >-
  Sanz-Serna and Calvo (1993); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSymplecticRK/src/symplectic_tableaus.jl (CalvoSanz4)
equation: |
  dq = p*dt
  dp = F(q)*dt
order: 4
scheme: |
  P1 = p + 0.061758858135626*h*F(q)
  Q2 = q + 0.20517766154229*h*P1
  P2 = P1 + 0.33897802655364*h*F(Q2)
  Q3 = Q2 + 0.40302128160421*h*P2
  P3 = P2 + 0.61479130717558*h*F(Q3)
  Q4 = Q3 - 0.12092087633891*h*P3
  P4 = P3 - 0.14054801465937*h*F(Q4)
  q_next = Q4 + 0.51272193319241*h*P4
  p_next = P4 + 0.12501982279453*h*F(q_next)
