name: McLachlan-Atela symplectic method of order 4
source: >-
  McLachlan and Atela (1992); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSymplecticRK/src/symplectic_tableaus.jl (McAte4)
notes: >-
  Needs a quadratic kinetic energy. The step starts with a kick; with kicks and drifts exchanged, as
  in the stepper of the source, the order is 3.
equation: |
  dq = p*dt
  dp = F(q)*dt
order: 4
scheme: |
  P1 = p + 0.134496199277431089*h*F(q)
  Q2 = q + 0.515352837431122936*h*P1
  P2 = P1 - 0.224819803079420806*h*F(Q2)
  Q3 = Q2 - 0.085782019412973646*h*P2
  P3 = P2 + 0.756320000515668291*h*F(Q3)
  Q4 = Q3 + 0.441583023616466524*h*P3
  p_next = P3 + 0.334003603286321425*h*F(Q4)
  q_next = Q4 + 0.128846158365384185*h*p_next
