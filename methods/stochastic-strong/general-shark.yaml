name: ShARK for general noise
source: >-
  Foster, dos Reis and Strange, High order splitting methods for SDEs satisfying a commutativity
  condition, arXiv:2210.17543, equation (6.1); from patrick-kidger/diffrax 0.7.2,
  diffrax/_solver/shark_general.py
calculus: stratonovich
noise: 2
order: 0.5
weak-order: 1
claims:
  - {order: 1, noise: 1}
  - {order: 1, assume: [commutative-noise]}
  - {order: 1.5, weak-order: 2, assume: [additive-noise]}
  - {order: 2, noise: 0}
let:
  L[m]: J[m,0]/h - dW[m]/2    # space-time Lévy area
scheme: |
  H2 = y + sum(L[m]*g[m](y, t) for m)
  k2 = h*g0(H2, t) + sum(dW[m]*g[m](H2, t) for m)
  H3 = H2 + 5/6*k2
  k3 = h*g0(H3, t + 5/6*h) + sum(dW[m]*g[m](H3, t + 5/6*h) for m)
  y_next = y + 2/5*k2 + 3/5*k3 + sum(6/5*L[m]*(g[m](H2, t) - g[m](H3, t + 5/6*h)) for m)
