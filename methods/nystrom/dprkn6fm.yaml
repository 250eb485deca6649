name: Dormand-El-Mikkawy-Prince Nyström method RKN6(4)6FM
source: >-
  Dormand, El-Mikkawy and Prince (1987); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqRKN/src/rkn_tableaus.jl (DPRKN6FMTableau)
notes: The embedded weights are not included.
equation: |
  dq = p*dt
  dp = F(q, t)*dt
order: 6
scheme: |
  k1 = F(q, t)
  k2 = F(q + h/10*p + 1/200*h^2*k1, t + h/10)
  k3 = F(q + 3/10*h*p + h^2*(-1/2200*k1 + 1/22*k2), t + 3/10*h)
  k4 = F(q + 7/10*h*p + h^2*(637/6600*k1 - 7/110*k2 + 7/33*k3), t + 7/10*h)
  Q5 = q + 17/25*h*p + h^2*(225437/1968750*k1 - 30073/281250*k2 + 65569/281250*k3 - 9367/984375*k4)
  k5 = F(Q5, t + 17/25*h)
  Q6 = q + h*p + h^2*(151/2142*k1 + 5/116*k2 + 385/1368*k3 + 55/168*k4 - 6250/28101*k5)
  k6 = F(Q6, t + h)
  q_next = q + h*p + h^2*(151/2142*k1 + 5/116*k2 + 385/1368*k3 + 55/168*k4 - 6250/28101*k5)
  p_next = p + h*(151/2142*k1 + 25/522*k2 + 275/684*k3 + 275/252*k4 - 78125/112404*k5 + 1/12*k6)
