name: Ninomiya-Victoir splitting
source: >-
  Ninomiya and Victoir (2008), Weak approximation of stochastic differential equations and
  application to derivative pricing; from unirt/SDE_WA, sde_wa_nv.c
notes: Written out for two Wiener processes. The coin decides which of their flows comes first.
calculus: stratonovich
noise: 2
order: 0.5
weak-order: 2
claims:
  - {order: 1, assume: [commutative-noise]}
random:
  coin: {values: [0, 1], probabilities: [1/2, 1/2]}
scheme: |
  H1 = flow(h/2*g0, y)
  H2 = flow(coin*dW1*g1, H1)
  H3 = flow(dW2*g2, H2)
  H4 = flow((1 - coin)*dW1*g1, H3)
  y_next = flow(h/2*g0, H4)
