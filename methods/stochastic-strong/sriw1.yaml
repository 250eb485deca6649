name: Rößler's SRIW1
source: >-
  Rößler (2010), Runge-Kutta methods for the strong approximation of solutions of stochastic
  differential equations; from SciML/StochasticDiffEq.jl 6.100.0, src/tableaus.jl
notes: For one Wiener process. The library lists weak order 2, which needs additive noise.
calculus: ito
order: 1.5
weak-order: 1.5
claims:
  - {weak-order: 2, assume: [additive-noise]}
  - {order: 2, noise: 0}
scheme: |
  F1 = g0(y, t)
  G1 = g1(y, t)
  H2 = y + 3/4*h*F1 + 3/2*I10/h*G1
  F2 = g0(H2, t + 3/4*h)
  K2 = y + 1/4*h*F1 + 1/2*sqrt(h)*G1
  G2 = g1(K2, t + 1/4*h)
  K3 = y + h*F1 - sqrt(h)*G1
  G3 = g1(K3, t + h)
  K4 = y + 1/4*h*F1 + sqrt(h)*(-5*G1 + 3*G2 + 1/2*G3)
  G4 = g1(K4, t + 1/4*h)
  y_next = y + h*(1/3*F1 + 2/3*F2) + dW*(-G1 + 4/3*G2 + 2/3*G3)
    + I11/sqrt(h)*(-G1 + 4/3*G2 - 1/3*G3) + I10/h*(2*G1 - 4/3*G2 - 2/3*G3)
    + I111/h*(-2*G1 + 5/3*G2 - 2/3*G3 + G4)
