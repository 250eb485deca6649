name: Nyström's fourth-order method for forces that depend on the velocity
source: >-
  Hairer, Nørsett and Wanner (1993); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqRKN/src/rkn_tableaus.jl (Nystrom4Tableau)
equation: |
  dq = p*dt
  dp = F(q, p, t)*dt
order: 4
scheme: |
  k1 = F(q, p, t)
  k2 = F(q + h/2*p + 1/8*h^2*k1, p + 1/2*h*k1, t + h/2)
  k3 = F(q + h/2*p + 1/8*h^2*k1, p + 1/2*h*k2, t + h/2)
  k4 = F(q + h*p + 1/2*h^2*k3, p + h*k3, t + h)
  q_next = q + h*p + h^2*(1/6*k1 + 1/6*k2 + 1/6*k3)
  p_next = p + h*(1/6*k1 + 1/3*k2 + 1/3*k3 + 1/6*k4)
