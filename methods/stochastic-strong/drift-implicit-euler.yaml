name: Drift-implicit Euler method
source: >-
  Kloeden and Platen, Numerical Solution of Stochastic Differential Equations, p. 396; from
  bcriger/sde_solve, sde_solve/sde_solve.py, and SciML/StochasticDiffEq.jl 6.100.0,
  src/perform_step/sdirk.jl
notes: The stochastic theta method at theta = 1.
calculus: ito
order: 0.5
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [additive-noise]}
  - {order: 1, noise: 0}
scheme: |
  y_next = y + h*g0(y_next, t + h) + sum(dW[m]*g[m](y, t) for m)
