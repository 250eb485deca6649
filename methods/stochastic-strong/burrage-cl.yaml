name: Burrage and Burrage's CL
source: >-
  Burrage and Burrage (1996), High strong order explicit Runge-Kutta methods for stochastic ordinary
  differential equations, equation (56); from JuliaGNI/StochasticIntegrators.jl,
  src/tableaus/tableaus_serk.jl
notes: The source gives strong order 1.5. Its pathwise conditions hold, but not those in the mean.
calculus: stratonovich
order: 1
weak-order: 1
claims:
  - {order: 4, noise: 0}
scheme: |
  F1 = g0(y, t)
  G1 = g1(y, t)
  H2 = y + 1/2*h*F1 - 0.7242916356*dW*G1 + 2.70200041*J10/h*G1
  F2 = g0(H2, t + 1/2*h)
  G2 = g1(H2, t + 1/2*h)
  H3 = y + 1/2*h*F2 + dW*(0.4237353406*G1 - 0.199443705*G2) + 1.757261649*J10/h*G1
  F3 = g0(H3, t + 1/2*h)
  G3 = g1(H3, t + 1/2*h)
  H4 = y + h*F3 + dW*(-1.578475506*G1 + 0.840100343*G2 + 1.738375163*G3) - 2.918524118*J10/h*G1
  F4 = g0(H4, t + h)
  G4 = g1(H4, t + h)
  y_next = y + h*(1/6*F1 + 1/3*F2 + 1/3*F3 + 1/6*F4)
    + dW*(-0.7800788474*G1 + 0.0736376824*G2 + 1.486520013*G3 + 0.2199211524*G4)
    + J10/h*(1.693950844*G1 + 1.636107882*G2 - 3.024009558*G3 - 0.3060491602*G4)
