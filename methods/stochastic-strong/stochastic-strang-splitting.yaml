name: Strang splitting of drift and noise
source: >-
  Foster, dos Reis and Strange, High order splitting methods for SDEs satisfying a commutativity
  condition, arXiv:2210.17543; from james-m-foster/high-order-splitting, scripts/CIR.cpp
notes: The source applies it to one scalar equation, whose flows are known.
calculus: stratonovich
order: 1
weak-order: 2
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, weak-order: 2, noise: 2, assume: [commutative-noise]}
  - {order: 1, weak-order: 2, noise: 2, assume: [additive-noise]}
scheme: |
  H1 = flow(h/2*g0, y)
  H2 = flow(sum(dW[m]*g[m] for m), H1)
  y_next = flow(h/2*g0, H2)
