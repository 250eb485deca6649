name: Optimized commutator-free Magnus method with three exponentials
source: >-
  Coefficients from HaraldHofstaetter/TimeDependentLinearODESystems.jl,
  src/TimeDependentLinearODESystems.jl (CF4o)
equation: dy = A(t)*y*dt
order: 4
claims:
  - {order: 6, assume: [commuting-A]}
let:
  M1: A(t + (1/2 - sqrt(15)/10)*h)
  M2: A(t + h/2)
  M3: A(t + (1/2 + sqrt(15)/10)*h)
  a: 37/240 + 10/87*sqrt(5/3)
  b: 37/240 - 10/87*sqrt(5/3)
scheme: |
  Y1 = exp(h*(a*M1 - M2/30 + b*M3))*y
  Y2 = exp(h*(-11/360*M1 + 23/45*M2 - 11/360*M3))*Y1
  y_next = exp(h*(b*M1 - M2/30 + a*M3))*Y2
