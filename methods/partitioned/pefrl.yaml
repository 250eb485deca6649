name: Position-extended Forest-Ruth-like method (PEFRL)
source: >-
  Omelyan, Mryglod and Folk (2002); coefficients from cchandre/pyhamsys, src/pyhamsys/pyhamsys.py
  (PEFRL)
equation: |
  dq = f(p)*dt
  dp = F(q)*dt
order: 4
let:
  xi: 0.1786178958448091
  lam: -0.2123418310626054
  chi: -0.06626458266981849
scheme: |
  Q1 = q + xi*h*f(p)
  P1 = p + (1/2 - lam)*h*F(Q1)
  Q2 = Q1 + chi*h*f(P1)
  P2 = P1 + lam*h*F(Q2)
  Q3 = Q2 + (1 - 2*(chi + xi))*h*f(P2)
  P3 = P2 + lam*h*F(Q3)
  Q4 = Q3 + chi*h*f(P3)
  p_next = P3 + (1/2 - lam)*h*F(Q4)
  q_next = Q4 + xi*h*f(p_next)
