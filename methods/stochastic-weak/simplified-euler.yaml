name: Simplified Euler method with two-point increments
source: >-
  Kloeden and Platen, Numerical Solution of Stochastic Differential Equations; from
  SciML/StochasticDiffEq.jl 6.100.0, src/perform_step/low_order.jl (SimplifiedEM)
calculus: ito
noise: 2
weak-order: 1
claims:
  - {order: 1, noise: 0}
random:
  xi[m]: {values: [-1, 1], probabilities: [1/2, 1/2]}
scheme: |
  y_next = y + h*g0(y, t) + sum(sqrt(h)*xi[m]*g[m](y, t) for m)
