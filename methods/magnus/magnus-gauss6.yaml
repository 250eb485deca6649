name: Magnus method on three Gauss points
source: >-
  Blanes, Casas and Ros (2000); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqLinear/src/linear_perform_step.jl (MagnusGL6)
equation: dy = A(t)*y*dt
order: 6
claims:
  - {order: 6, assume: [commuting-A]}
let:
  M1: A(t + (1/2 - sqrt(15)/10)*h)
  M2: A(t + h/2)
  M3: A(t + (1/2 + sqrt(15)/10)*h)
  B0: (5*(M1 + M3) + 8*M2)/18
  B1: sqrt(15)/36*(M3 - M1)
  B2: (M1 + M3)/24
  Omega2: h^2*comm(B1, 3/2*B0 - 6*B2)
  Omega34: h^2*comm(B0, comm(B0, h/2*B2 - Omega2/60)) + 3/5*h*comm(B1, Omega2)
scheme: |
  y_next = exp(h*B0 + Omega2 + Omega34)*y
