name: Magnus method on two Gauss points
source: >-
  Blanes, Casas, Oteo and Ros (2009); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqLinear/src/linear_perform_step.jl (MagnusGL4)
equation: dy = A(t)*y*dt
order: 4
claims:
  - {order: 4, assume: [commuting-A]}
let:
  M1: A(t + (1/2 - sqrt(3)/6)*h)
  M2: A(t + (1/2 + sqrt(3)/6)*h)
  Omega: h/2*(M1 + M2) - sqrt(3)/12*h^2*comm(M1, M2)
scheme: |
  y_next = exp(Omega)*y
