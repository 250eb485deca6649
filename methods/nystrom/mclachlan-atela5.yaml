name: McLachlan-Atela symplectic method of order 5
source: >-
  McLachlan and Atela (1992); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSymplecticRK/src/symplectic_tableaus.jl (McAte5)
notes: >-
  Needs a quadratic kinetic energy. The step starts with a kick; with kicks and drifts exchanged, as
  in the stepper of the source, the order is 3.
equation: |
  dq = p*dt
  dp = F(q)*dt
order: 5
scheme: |
  P1 = p + 0.1193900292875672758*h*F(q)
  Q2 = q + 0.339839625839110000*h*P1
  P2 = P1 + 0.6989273703824752308*h*F(Q2)
  Q3 = Q2 - 0.088601336903027329*h*P2
  P3 = P2 - 0.1713123582716007754*h*F(Q3)
  Q4 = Q3 + 0.5858564768259621188*h*P3
  P4 = P3 + 0.4012695022513534480*h*F(Q4)
  Q5 = Q4 - 0.603039356536491888*h*P4
  P5 = P4 + 0.0107050818482359840*h*F(Q5)
  Q6 = Q5 + 0.3235807965546976394*h*P5
  p_next = P5 - 0.0589796254980311632*h*F(Q6)
  q_next = Q6 + 0.4423637942197494587*h*p_next
