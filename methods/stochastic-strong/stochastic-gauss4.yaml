name: Stochastic two-stage Gauss method
source: >-
  JuliaGNI/StochasticIntegrators.jl, src/tableaus/tableaus_sirk.jl (TableauStochasticGLRK with two
  stages)
calculus: stratonovich
order: 1
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [commutative-noise]}
  - {order: 1, noise: 2, assume: [additive-noise]}
  - {order: 4, noise: 0}
let:
  r: sqrt(3)/6
scheme: |
  k1 = h*g0(H1, t + (1/2 - r)*h) + sum(dW[m]*g[m](H1, t + (1/2 - r)*h) for m)
  k2 = h*g0(H2, t + (1/2 + r)*h) + sum(dW[m]*g[m](H2, t + (1/2 + r)*h) for m)
  H1 = y + 1/4*k1 + (1/4 - r)*k2
  H2 = y + (1/4 + r)*k1 + 1/4*k2
  y_next = y + (k1 + k2)/2
