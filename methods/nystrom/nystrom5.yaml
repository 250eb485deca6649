name: Nyström's fifth-order method
source: >-
  Hairer, Nørsett and Wanner (1993); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqRKN/src/rkn_tableaus.jl (Nystrom5VelocityIndependentTableau)
equation: |
  dq = p*dt
  dp = F(q, t)*dt
order: 5
scheme: |
  k1 = F(q, t)
  k2 = F(q + h/5*p + 1/50*h^2*k1, t + h/5)
  k3 = F(q + 2/3*h*p + h^2*(-1/27*k1 + 7/27*k2), t + 2/3*h)
  k4 = F(q + h*p + h^2*(3/10*k1 - 2/35*k2 + 9/35*k3), t + h)
  q_next = q + h*p + h^2*(1/24*k1 + 25/84*k2 + 9/56*k3)
  p_next = p + h*(1/24*k1 + 125/336*k2 + 27/56*k3 + 5/48*k4)
