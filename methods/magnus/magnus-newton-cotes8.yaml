name: Magnus method on seven equidistant points
source: >-
  Blanes, Casas and Ros (2000); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqLinear/src/linear_perform_step.jl (MagnusNC8)
equation: dy = A(t)*y*dt
order: 8
claims:
  - {order: 8, assume: [commuting-A]}
let:
  M0: A(t)
  M1: A(t + h/6)
  M2: A(t + h/3)
  M3: A(t + h/2)
  M4: A(t + 2/3*h)
  M5: A(t + 5/6*h)
  M6: A(t + h)
  B0: (41*(M0 + M6) + 216*(M1 + M5) + 27*(M2 + M4) + 272*M3)/840
  B1: (41/2*(M6 - M0) + 72*(M5 - M1) + 9/2*(M4 - M2))/840
  B2: (41/4*(M0 + M6) + 24*(M1 + M5) + 3/4*(M2 + M4))/840
  B3: (41/8*(M6 - M0) + 8*(M5 - M1) + 1/8*(M4 - M2))/840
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
