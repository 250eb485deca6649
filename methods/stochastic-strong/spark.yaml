name: SPaRK, the splitting path Runge-Kutta method
source: >-
  Foster (2023), On the convergence of adaptive approximations for stochastic differential
  equations, definition 1.6; from patrick-kidger/diffrax 0.7.2, diffrax/_solver/spark.py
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
  k1 = h*g0(y, t) + sum(dW[m]*g[m](y, t) for m)
  H2 = y + k1/2 + sum(sqrt(3)*L[m]*g[m](y, t) for m)
  k2 = h*g0(H2, t + h/2) + sum(dW[m]*g[m](H2, t + h/2) for m)
  H3 = y + k2
  k3 = h*g0(H3, t + h) + sum(dW[m]*g[m](H3, t + h) for m)
  y_next = y + (3 - sqrt(3))/6*(k1 + k3) + sqrt(3)/3*k2
    + sum(L[m]*(g[m](y, t) - g[m](H3, t + h)) for m)
