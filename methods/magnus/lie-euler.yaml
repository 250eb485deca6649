name: Lie-Euler method
source: >-
  Celledoni, Marthinsen and Owren (2014); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqLinear/src/linear_perform_step.jl (LieEuler)
equation: dy = A(t)*y*dt
order: 1
claims:
  - {order: 1, assume: [commuting-A]}
scheme: |
  y_next = exp(h*A(t))*y
