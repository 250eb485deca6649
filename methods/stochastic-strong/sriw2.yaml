name: Rößler's SRIW2
source: >-
  Rößler (2010), Runge-Kutta methods for the strong approximation of solutions of stochastic
  differential equations; from SciML/StochasticDiffEq.jl 6.100.0, src/tableaus.jl
notes: For one Wiener process. The library lists weak order 3; order 3 holds only without noise.
calculus: ito
order: 1.5
weak-order: 1.5
claims:
  - {weak-order: 2, assume: [additive-noise]}
  - {order: 3, noise: 0}
scheme: |
  F1 = g0(y, t)
  G1 = g1(y, t)
  H2 = y + h*F1
  F2 = g0(H2, t + h)
  K2 = y + 1/4*h*F1 - 1/2*sqrt(h)*G1
  G2 = g1(K2, t + 1/4*h)
  H3 = y + h*(1/4*F1 + 1/4*F2) + I10/h*(G1 + 1/2*G2)
  F3 = g0(H3, t + 1/2*h)
  K3 = y + h*F1 + sqrt(h)*G1
  G3 = g1(K3, t + h)
  K4 = y + 1/4*h*F3 + sqrt(h)*(2*G1 - G2 + 1/2*G3)
  G4 = g1(K4, t + 1/4*h)
  y_next = y + h*(1/6*F1 + 1/6*F2 + 2/3*F3) + dW*(-G1 + 4/3*G2 + 2/3*G3)
    + I11/sqrt(h)*(G1 - 4/3*G2 + 1/3*G3) + I10/h*(2*G1 - 4/3*G2 - 2/3*G3)
    + I111/h*(-2*G1 + 5/3*G2 - 2/3*G3 + G4)
