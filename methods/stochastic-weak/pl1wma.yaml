name: Platen's weak scheme for additive noise (PL1WMA)
source: >-
  Kloeden and Platen, Numerical Solution of Stochastic Differential Equations, section 15.1,
  equation (1.4); from SciML/StochasticDiffEq.jl 6.100.0, src/perform_step/srk_weak.jl
calculus: ito
noise: 2
assume: [additive-noise]
weak-order: 2
claims:
  - {order: 2, noise: 0}
random:
  xi[m]: {values: [-sqrt(3), 0, sqrt(3)], probabilities: [1/6, 2/3, 1/6]}
let:
  X[m]: sqrt(h)*xi[m]    # replaces the Wiener increment
scheme: |
  N = sum(X[k]*g[k](y) for k)
  y_next = y + h/2*(g0(y) + g0(y + h*g0(y) + N)) + N
