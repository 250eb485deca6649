name: SLOW-RK
source: >-
  Foster, dos Reis and Strange, High order splitting methods for SDEs satisfying a commutativity
  condition, arXiv:2210.17543, equation (6.2); from patrick-kidger/diffrax 0.7.2,
  diffrax/_solver/slowrk.py
calculus: stratonovich
noise: 2
assume: [commutative-noise]
order: 1.5
weak-order: 2
claims:
  - {order: 2, noise: 0}
let:
  L[m]: J[m,0]/h - dW[m]/2    # space-time Lévy area
scheme: |
  F1 = g0(y, t)
  H2 = y + h/2*F1
  G2[m] = g[m](H2, t + h/2)
  G3[m] = g[m](H2 + sum(dW[k]/2*G2[k] for k), t + h/2)
  H4 = H2 + sum(dW[k]/2*G3[k] for k)
  G4[m] = g[m](H4, t + h/2)
  G5[m] = g[m](H2 + sum(dW[k]*G4[k] for k), t + h/2)
  F6 = g0(y + 3/4*h*F1 + sum((3/4*dW[k] + 3/2*L[k])*G4[k] for k), t + 3/4*h)
  G7[m] = g[m](H4 + h/2*F1, t + h)
  y_next = y + h*(1/3*F1 + 2/3*F6) + sum(dW[m]/6*(G2[m] + 2*G3[m] + 2*G4[m] + G5[m]) for m)
    + sum(2*L[m]*(G4[m] - G7[m]) for m)
