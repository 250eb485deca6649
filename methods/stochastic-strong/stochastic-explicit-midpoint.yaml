name: Stochastic explicit midpoint rule
source: google-research/torchsde, torchsde/_core/methods/midpoint.py
calculus: stratonovich
order: 1
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [commutative-noise]}
  - {order: 1, noise: 2, assume: [additive-noise]}
  - {order: 2, noise: 0}
scheme: |
  H = y + h/2*g0(y, t) + sum(dW[m]/2*g[m](y, t) for m)
  y_next = y + h*g0(H, t + h/2) + sum(dW[m]*g[m](H, t + h/2) for m)
