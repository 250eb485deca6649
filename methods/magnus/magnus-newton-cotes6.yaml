name: Magnus method on five equidistant points
source: >-
  Blanes, Casas and Ros (2000); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqLinear/src/linear_perform_step.jl (MagnusNC6)
equation: dy = A(t)*y*dt
order: 6
claims:
  - {order: 6, assume: [commuting-A]}
let:
  M0: A(t)
  M1: A(t + h/4)
  M2: A(t + h/2)
  M3: A(t + 3/4*h)
  M4: A(t + h)
  B0: (7*(M0 + M4) + 32*(M1 + M3) + 12*M2)/90
  B1: (7/2*(M4 - M0) + 8*(M3 - M1))/90
  B2: (7/4*(M0 + M4) + 2*(M1 + M3))/90
  Omega2: h^2*comm(B1, 3/2*B0 - 6*B2)
  Omega34: h^2*comm(B0, comm(B0, h/2*B2 - Omega2/60)) + 3/5*h*comm(B1, Omega2)
scheme: |
  y_next = exp(h*B0 + Omega2 + Omega34)*y
