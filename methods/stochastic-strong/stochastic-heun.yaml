name: Stochastic Heun method
source: >-
  Rümelin (1982), Numerical treatment of stochastic differential equations; from mattja/sdeint,
  sdeint/integrate.py (stratHeun)
calculus: stratonovich
order: 1
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [commutative-noise]}
  - {order: 1, weak-order: 2, noise: 2, assume: [additive-noise]}
  - {order: 2, noise: 0}
scheme: |
  H = y + h*g0(y, t) + sum(dW[m]*g[m](y, t) for m)
  y_next = y + h/2*(g0(y, t) + g0(H, t + h)) + sum(dW[m]/2*(g[m](y, t) + g[m](H, t + h)) for m)
