name: Euler-Maruyama drift Lawson scheme (DSL)
source: >-
  Debrabant, Kværnø and Mattsson (2021), Runge-Kutta Lawson schemes for stochastic differential
  equations; from NicolasKuiper/Stochastic-Runge-Kutta-Lawson-Schemes-for-Heston-Model,
  EulerDSLVectorized.m
notes: All fields are taken at y. The source adds them one after another, each at the updated value.
calculus: ito
order: 0.5
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [additive-noise]}
  - {order: 1, noise: 0}
scheme: |
  y_next = exp(h*A)*(y + h*g0(y) + sum(dW[m]*g[m](y) for m))
