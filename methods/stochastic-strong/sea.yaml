name: SEA, the shifted Euler method
source: >-
  Foster, dos Reis and Strange, High order splitting methods for SDEs satisfying a commutativity
  condition, arXiv:2210.17543, equation (5.8); from patrick-kidger/diffrax 0.7.2,
  diffrax/_solver/sea.py and srk.py
calculus: stratonovich
noise: 2
assume: [additive-noise]
order: 1
weak-order: 1
claims:
  - {order: 1, noise: 0}
let:
  L[m]: J[m,0]/h - dW[m]/2    # space-time Lévy area
scheme: |
  H = y + sum((dW[m]/2 + L[m])*g[m](y, t) for m)
  y_next = y + h*g0(H, t)
    + sum(dW[m]*g[m](y, t) + (dW[m]/2 - L[m])*(g[m](y, t + h) - g[m](y, t)) for m)
