name: Wang, Hong and Xu's symplectic SRKw1
source: >-
  Wang, Hong and Xu (2017), Construction of symplectic Runge-Kutta methods for stochastic
  Hamiltonian systems; from JuliaGNI/StochasticIntegrators.jl, src/tableaus/tableaus_wirk.jl
notes: The free parameter is 0.
calculus: stratonovich
noise: 2
weak-order: 1
claims:
  - {order: 2, noise: 0}
random:
  xi[m]: {values: [-sqrt(3), 0, sqrt(3)], probabilities: [1/6, 2/3, 1/6]}
let:
  X[m]: sqrt(h)*xi[m]    # replaces the Wiener increment
scheme: |
  F = g0(y + h/2*F, t + h/2)
  N = sum(X[k]*g[k](y + h*F + N/2, t + h) for k)
  y_next = y + h*F + N
