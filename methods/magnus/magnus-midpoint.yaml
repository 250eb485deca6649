name: Magnus midpoint method
source: >-
  Coefficients from SciML/OrdinaryDiffEq.jl, lib/OrdinaryDiffEqLinear/src/linear_perform_step.jl
  (MagnusMidpoint)
equation: dy = A(t)*y*dt
order: 2
claims:
  - {order: 2, assume: [commuting-A]}
scheme: |
  y_next = exp(h*A(t + h/2))*y
