name: Blanes-Moan symplectic method SRKN11b
source: >-
  Blanes and Moan (2002); coefficients from cchandre/pyhamsys, src/pyhamsys/pyhamsys.py (RKN6b)
equation: |
  dq = p*dt
  dp = F(q)*dt
order: 6
let:
  w1: 0.041464998518262
  w2: 0.081764777428009
  w3: 0.116363894490058
  w4: 0.174189903309500
  w5: -0.214196095413653
  w6: 0.087146882788236
  w7: -0.011892898486655
  w8: -0.234438862575420
  w9: 0.222927475154732
  w10: 0.134281397641196
  w11: 0.102388527145735
scheme: |
  P1 = p + w1*h*F(q)
  Q2 = q + (w1 + w2)*h*P1
  P2 = P1 + (w2 + w3)*h*F(Q2)
  Q3 = Q2 + (w3 + w4)*h*P2
  P3 = P2 + (w4 + w5)*h*F(Q3)
  Q4 = Q3 + (w5 + w6)*h*P3
  P4 = P3 + (w6 + w7)*h*F(Q4)
  Q5 = Q4 + (w7 + w8)*h*P4
  P5 = P4 + (w8 + w9)*h*F(Q5)
  Q6 = Q5 + (w9 + w10)*h*P5
  P6 = P5 + (w10 + w11)*h*F(Q6)
  Q7 = Q6 + 2*w11*h*P6
  P7 = P6 + (w11 + w10)*h*F(Q7)
  Q8 = Q7 + (w10 + w9)*h*P7
  P8 = P7 + (w9 + w8)*h*F(Q8)
  Q9 = Q8 + (w8 + w7)*h*P8
  P9 = P8 + (w7 + w6)*h*F(Q9)
  Q10 = Q9 + (w6 + w5)*h*P9
  P10 = P9 + (w5 + w4)*h*F(Q10)
  Q11 = Q10 + (w4 + w3)*h*P10
  P11 = P10 + (w3 + w2)*h*F(Q11)
  q_next = Q11 + (w2 + w1)*h*P11
  p_next = P11 + w1*h*F(q_next)
