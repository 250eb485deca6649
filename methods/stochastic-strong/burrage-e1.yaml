name: Burrage and Burrage's E1
source: >-
  Burrage and Burrage (2000), Order conditions for stochastic Runge-Kutta methods by B-series,
  equations (4.2) and (4.3); from JuliaGNI/StochasticIntegrators.jl, src/tableaus/tableaus_serk.jl
calculus: stratonovich
order: 1
weak-order: 1
claims:
  - {order: 3, noise: 0}
scheme: |
  F1 = g0(y, t)
  G1 = g1(y, t)
  H2 = y + 2/3*h*F1 + 2/3*dW*G1
  F2 = g0(H2, t + 2/3*h)
  G2 = g1(H2, t + 2/3*h)
  H3 = y + h*(3/2*F1 - 1/3*F2) + dW*(1/2*G1 + 1/6*G2) - 2/3*J10/h*G1
  F3 = g0(H3, t + 7/6*h)
  G3 = g1(H3, t + 7/6*h)
  H4 = y + 7/6*h*F1 + dW*(-1/2*G1 + 1/2*G3) + J10/h*(1/6*G1 + 1/2*G2)
  F4 = g0(H4, t + 7/6*h)
  G4 = g1(H4, t + 7/6*h)
  y_next = y + h*(1/4*F1 + 3/4*F2 - 3/4*F3 + 3/4*F4) + dW*(-1/2*G1 + 3/2*G2 - 3/4*G3 + 3/4*G4)
    + J10/h*(3/2*G1 - 3/2*G2)
