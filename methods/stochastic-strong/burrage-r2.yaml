name: Burrage and Burrage's R2
source: >-
  Burrage and Burrage (1996), High strong order explicit Runge-Kutta methods for stochastic ordinary
  differential equations, equation (51); from JuliaGNI/StochasticIntegrators.jl,
  src/tableaus/tableaus_serk.jl
calculus: stratonovich
order: 1
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [commutative-noise]}
  - {order: 1, noise: 2, assume: [additive-noise]}
  - {order: 2, noise: 0}
scheme: |
  k1 = h*g0(y, t) + sum(dW[m]*g[m](y, t) for m)
  H = y + 2/3*k1
  k2 = h*g0(H, t + 2/3*h) + sum(dW[m]*g[m](H, t + 2/3*h) for m)
  y_next = y + 1/4*k1 + 3/4*k2
