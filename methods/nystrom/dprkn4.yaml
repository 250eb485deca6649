name: Dormand-El-Mikkawy-Prince Nyström method of order 4
source: >-
  Dormand, El-Mikkawy and Prince (1987); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqRKN/src/rkn_tableaus.jl (DPRKN4Tableau)
notes: The embedded weights are not included.
equation: |
  dq = p*dt
  dp = F(q, t)*dt
order: 4
scheme: |
  k1 = F(q, t)
  k2 = F(q + h/4*p + 1/32*h^2*k1, t + h/4)
  k3 = F(q + 7/10*h*p + h^2*(7/1000*k1 + 119/500*k2), t + 7/10*h)
  k4 = F(q + h*p + h^2*(1/14*k1 + 8/27*k2 + 25/189*k3), t + h)
  q_next = q + h*p + h^2*(1/14*k1 + 8/27*k2 + 25/189*k3)
  p_next = p + h*(1/14*k1 + 32/81*k2 + 250/567*k3 + 5/54*k4)
