name: Debrabant and Rößler's RDI1WM
source: >-
  Debrabant and Rößler (2008), Classification of stochastic Runge-Kutta methods for the weak
  approximation of stochastic differential equations; from SciML/StochasticDiffEq.jl 6.100.0,
  src/caches/srk_weak_caches.jl and src/perform_step/srk_weak.jl
calculus: ito
noise: 2
weak-order: 1
claims:
  - {order: 2, noise: 0}
random:
  xi[m]: {values: [-sqrt(3), 0, sqrt(3)], probabilities: [1/6, 2/3, 1/6]}
let:
  X[m]: sqrt(h)*xi[m]    # replaces the Wiener increment
scheme: |
  F1 = g0(y, t)
  N = sum(X[k]*g[k](y, t) for k)
  F2 = g0(y + 2/3*(h*F1 + N), t + 2/3*h)
  y_next = y + h*(1/4*F1 + 3/4*F2) + N
