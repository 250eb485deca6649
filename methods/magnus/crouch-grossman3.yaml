name: Crouch-Grossman method of order 3, on a linear equation
source: >-
  Crouch and Grossman (1993); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqLinear/src/linear_perform_step.jl (CG3)
notes: A does not depend on y here, so the internal stages drop out.
equation: dy = A(t)*y*dt
order: 3
claims:
  - {order: 3, assume: [commuting-A]}
let:
  M1: A(t)
  M2: A(t + 3/4*h)
  M3: A(t + 17/24*h)
scheme: |
  y_next = exp(24/17*h*M3)*exp(-2/3*h*M2)*exp(13/51*h*M1)*y
