name: Wang, Hong and Xu's symplectic SRKw2
source: >-
  Wang, Hong and Xu (2017), Construction of symplectic Runge-Kutta methods for stochastic
  Hamiltonian systems; from JuliaGNI/StochasticIntegrators.jl, src/tableaus/tableaus_wirk.jl
notes: >-
  For one Wiener process. Two more noise stages in the tableau do not reach the result and are left
  out.
calculus: stratonovich
weak-order: 2
claims:
  - {order: 2, noise: 0}
random:
  xi: {values: [-sqrt(3), 0, sqrt(3)], probabilities: [1/6, 2/3, 1/6]}
let:
  X: sqrt(h)*xi    # replaces the Wiener increment
  r: sqrt(3)/6
scheme: |
  F1 = h*g0(y + F1/8 + (5/6 - 2*r)*G1 - G2/2, t + h/8)
  F2 = h*g0(y + F1/4 + F2/8 + (2*r - 1/6)*G1 + G2/2, t + 3/8*h)
  F3 = h*g0(y + (F1 + F2)/4 + F3/8 + (G1 + G2)/2, t + 5/8*h)
  F4 = h*g0(y + (F1 + F2 + F3)/4 + F4/8 - G1/6 + G2/2, t + 7/8*h)
  G1 = X*g1(y + (r - 1/6)*F1 + (1/3 - r)*F2 + F4/3 + G1/4 + (1/4 - r)*G2, t + h/2)
  G2 = X*g1(y + F1/2 + (1/4 + r)*G1 + G2/4, t + h/2)
  y_next = y + (F1 + F2 + F3 + F4)/4 + (G1 + G2)/2
