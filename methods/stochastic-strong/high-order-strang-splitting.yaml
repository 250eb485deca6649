name: High order Strang splitting of drift and noise
source: >-
  Foster, dos Reis and Strange, High order splitting methods for SDEs satisfying a commutativity
  condition, arXiv:2210.17543; from james-m-foster/high-order-splitting, scripts/CIR.cpp
notes: The source applies it to one scalar equation, whose flows are known.
calculus: stratonovich
order: 1.5
weak-order: 2
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1.5, weak-order: 2, noise: 2, assume: [commutative-noise]}
let:
  L[m]: J[m,0]/h - dW[m]/2    # space-time Lévy area
scheme: |
  H1 = flow((3 - sqrt(3))/6*h*g0, y)
  H2 = flow(sum((dW[m]/2 + sqrt(3)*L[m])*g[m] for m), H1)
  H3 = flow(sqrt(3)/3*h*g0, H2)
  H4 = flow(sum((dW[m]/2 - sqrt(3)*L[m])*g[m] for m), H3)
  y_next = flow((3 - sqrt(3))/6*h*g0, H4)
