name: Euler-Heun
source: google-research/torchsde, torchsde/_core/methods/euler_heun.py
notes: Euler's method for the drift, Heun's for the noise.
calculus: stratonovich
order: 1
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [commutative-noise]}
  - {order: 1, noise: 2, assume: [additive-noise]}
  - {order: 1, noise: 0}
scheme: |
  H = y + sum(dW[m]*g[m](y, t) for m)
  y_next = y + h*g0(y, t) + sum(dW[m]/2*(g[m](y, t) + g[m](H, t + h)) for m)
