name: Euler-Maruyama
source: >-
  Kloeden and Platen, Numerical Solution of Stochastic Differential Equations, p. 341; from
  bcriger/sde_solve, sde_solve/sde_solve.py
calculus: ito
order: 0.5
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [additive-noise]}
  - {order: 1, noise: 0}
scheme: |
  y_next = y + h*g0(y, t) + sum(dW[m]*g[m](y, t) for m)
