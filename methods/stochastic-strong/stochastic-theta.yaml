name: Stochastic theta method
source: >-
  Kloeden and Platen, Numerical Solution of Stochastic Differential Equations, p. 396; from
  bcriger/sde_solve, sde_solve/sde_solve.py, and SciML/StochasticDiffEq.jl 6.100.0,
  src/perform_step/sdirk.jl
notes: The claims hold for every theta. Only the drift is implicit.
calculus: ito
parameters: [theta]
order: 0.5
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [additive-noise]}
scheme: |
  y_next = y + (1 - theta)*h*g0(y, t) + theta*h*g0(y_next, t + h) + sum(dW[m]*g[m](y, t) for m)
