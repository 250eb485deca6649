name: Fine's fourth-order Runge-Kutta-Nyström method
source: >-
  Fine (1987); coefficients from SciML/OrdinaryDiffEq.jl, lib/OrdinaryDiffEqRKN/src/rkn_tableaus.jl
  (FineRKN4Tableau)
notes: The embedded weights are not included.
equation: |
  dq = p*dt
  dp = F(q, p, t)*dt
order: 4
scheme: |
  k1 = F(q, p, t)
  k2 = F(q + 2/9*h*p + 2/81*h^2*k1, p + 2/9*h*k1, t + 2/9*h)
  k3 = F(q + h/3*p + h^2*(1/36*k1 + 1/36*k2), p + h*(1/12*k1 + 1/4*k2), t + h/3)
  Q4 = q + 3/4*h*p + h^2*(9/128*k1 + 27/128*k3)
  P4 = p + h*(69/128*k1 - 243/128*k2 + 135/64*k3)
  k4 = F(Q4, P4, t + 3/4*h)
  Q5 = q + h*p + h^2*(11/60*k1 - 3/20*k2 + 9/25*k3 + 8/75*k4)
  P5 = p + h*(-17/12*k1 + 27/4*k2 - 27/5*k3 + 16/15*k4)
  k5 = F(Q5, P5, t + h)
  q_next = q + h*p + h^2*(19/180*k1 + 63/200*k3 + 16/225*k4 + 1/120*k5)
  p_next = p + h*(1/9*k1 + 9/20*k3 + 16/45*k4 + 1/12*k5)
