name: Nyström's fourth-order method
source: >-
  Hairer, Nørsett and Wanner (1993); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqRKN/src/rkn_tableaus.jl (Nystrom4VelocityIndependentTableau)
equation: |
  dq = p*dt
  dp = F(q, t)*dt
order: 4
scheme: |
  k1 = F(q, t)
  k2 = F(q + h/2*p + 1/8*h^2*k1, t + h/2)
  k3 = F(q + h*p + 1/2*h^2*k2, t + h)
  q_next = q + h*p + h^2*(1/6*k1 + 1/3*k2)
  p_next = p + h*(1/6*k1 + 2/3*k2 + 1/6*k3)
