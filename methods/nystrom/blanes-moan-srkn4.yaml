name: Blanes-Moan symplectic method SRKN6b
source: >-
  Blanes and Moan (2002); coefficients from cchandre/pyhamsys, src/pyhamsys/pyhamsys.py (RKN4b)
equation: |
  dq = p*dt
  dp = F(q)*dt
order: 4
let:
  w1: 0.082984406417405
  w2: 0.162314550766866
  w3: 0.233995250731502
  w4: 0.370877414979578
  w5: -0.409933719901926
  w6: 0.059762097006575
scheme: |
  P1 = p + w1*h*F(q)
  Q2 = q + (w1 + w2)*h*P1
  P2 = P1 + (w2 + w3)*h*F(Q2)
  Q3 = Q2 + (w3 + w4)*h*P2
  P3 = P2 + (w4 + w5)*h*F(Q3)
  Q4 = Q3 + (w5 + w6)*h*P3
  P4 = P3 + 2*w6*h*F(Q4)
  Q5 = Q4 + (w6 + w5)*h*P4
  P5 = P4 + (w5 + w4)*h*F(Q5)
  Q6 = Q5 + (w4 + w3)*h*P5
  P6 = P5 + (w3 + w2)*h*F(Q6)
  q_next = Q6 + (w2 + w1)*h*P6
  p_next = P6 + w1*h*F(q_next)
