name: Commutator-free Magnus method with six exponentials
source: >-
  Coefficients from HaraldHofstaetter/TimeDependentLinearODESystems.jl,
  src/TimeDependentLinearODESystems.jl (CF6old)
equation: dy = A(t)*y*dt
order: 6
claims:
  - {order: 6, assume: [commuting-A]}
let:
  M1: A(t + (1/2 - sqrt(15)/10)*h)
  M2: A(t + h/2)
  M3: A(t + (1/2 + sqrt(15)/10)*h)
  X1: 0.2158389969757678*M1 - 0.0767179645915514*M2 + 0.0208789676157837*M3
  X2: -0.0808977963208530*M1 - 0.1787472175371576*M2 + 0.0322633664310473*M3
  X3: 0.1806284600558301*M1 + 0.4776874043509313*M2 - 0.0909342169797981*M3
  X4: -0.0909342169797981*M1 + 0.4776874043509313*M2 + 0.1806284600558301*M3
  X5: 0.0322633664310473*M1 - 0.1787472175371576*M2 - 0.0808977963208530*M3
  X6: 0.0208789676157837*M1 - 0.0767179645915514*M2 + 0.2158389969757678*M3
scheme: |
  y_next = exp(h*X6)*exp(h*X5)*exp(h*X4)*exp(h*X3)*exp(h*X2)*exp(h*X1)*y
