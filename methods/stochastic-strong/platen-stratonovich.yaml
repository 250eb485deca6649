name: Platen's two-stage Stratonovich method
source: >-
  Burrage and Burrage (1996), High strong order explicit Runge-Kutta methods for stochastic ordinary
  differential equations, equation (52); from JuliaGNI/StochasticIntegrators.jl,
  src/tableaus/tableaus_serk.jl
calculus: stratonovich
order: 1
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [commutative-noise]}
  - {order: 1, noise: 0}
scheme: |
  H = y + h*g0(y, t) + sum(dW[m]*g[m](y, t) for m)
  y_next = y + h*g0(y, t) + sum(dW[m]/2*(g[m](y, t) + g[m](H, t + h)) for m)
