name: Magnus method on four Gauss points
source: >-
  Blanes, Casas and Ros (2000); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqLinear/src/linear_perform_step.jl (MagnusGL8)
equation: dy = A(t)*y*dt
order: 8
claims:
  - {order: 8, assume: [commuting-A]}
let:
  v1: sqrt((15 + 2*sqrt(30))/140)
  v2: sqrt((15 - 2*sqrt(30))/140)
  M1: A(t + (1/2 - v1)*h)
  M2: A(t + (1/2 - v2)*h)
  M3: A(t + (1/2 + v2)*h)
  M4: A(t + (1/2 + v1)*h)
  w1: 1/2 - sqrt(30)/36
  w2: 1/2 + sqrt(30)/36
  B0: (w1*(M1 + M4) + w2*(M2 + M3))/2
  B1: (v1*w1*(M4 - M1) + v2*w2*(M3 - M2))/2
  B2: (v1^2*w1*(M1 + M4) + v2^2*w2*(M2 + M3))/2
  B3: (v1^3*w1*(M4 - M1) + v2^3*w2*(M3 - M2))/2
  Q1: comm(-38/5*B0 + 24*B2, B3)
  Q2: comm(63/5*B0 - 84*B2, -5/28*B1 + B3)
  Q3: comm(19/28*B0 - 15/7*B2, comm(B0, B2 + h*(61/588*Q1 - Q2/12)))
  Q4: comm(B3, 20/7*Q1 + 10*Q2)
  Q5: comm(-6025/4116*B0 + 2875/343*B2, comm(B2, Q1))
  Q6: comm(B3, 20/7*(Q3 + Q4) + 820/189*h*Q5)
  Q7: -1/42*comm(B0, comm(B0, Q3 - Q4/3 + h*Q5))
  Omega: h*B0 + h^2*(Q1 + Q2) + h^3*(Q3 + Q4) + h^4*(Q5 + Q6) + h^5*Q7
scheme: |
  y_next = exp(Omega)*y
