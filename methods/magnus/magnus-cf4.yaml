name: Commutator-free Magnus method with two exponentials
source: >-
  Coefficients from HaraldHofstaetter/TimeDependentLinearODESystems.jl,
  src/TimeDependentLinearODESystems.jl (CF4)
equation: dy = A(t)*y*dt
order: 4
claims:
  - {order: 4, assume: [commuting-A]}
let:
  M1: A(t + (1/2 - sqrt(3)/6)*h)
  M2: A(t + (1/2 + sqrt(3)/6)*h)
  a: 1/4 + sqrt(3)/6
  b: 1/4 - sqrt(3)/6
scheme: |
  y_next = exp(h*(b*M1 + a*M2))*exp(h*(a*M1 + b*M2))*y
