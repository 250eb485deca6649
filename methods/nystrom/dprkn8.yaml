name: Dormand-El-Mikkawy-Prince Nyström method of order 8
source: >-
  Dormand, El-Mikkawy and Prince (1987); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqRKN/src/rkn_tableaus.jl (DPRKN8Tableau)
notes: The embedded weights are not included.
equation: |
  dq = p*dt
  dp = F(q, t)*dt
order: 8
scheme: |
  k1 = F(q, t)
  k2 = F(q + h/20*p + 1/800*h^2*k1, t + h/20)
  k3 = F(q + h/10*p + h^2*(1/600*k1 + 1/300*k2), t + h/10)
  k4 = F(q + 3/10*h*p + h^2*(9/200*k1 - 9/100*k2 + 9/100*k3), t + 3/10*h)
  Q5 = q + h/2*p + h^2*(-66701/197352*k1 + 28325/32892*k2 - 2665/5482*k3 + 2170/24669*k4)
  k5 = F(Q5, t + h/2)
  Q6 = q + 7/10*h*p + h^2*(227015747/304251000*k1 - 54897451/30425100*k2 + 12942349/10141700*k3
    - 9499/304251*k4 + 539/9250*k5)
  k6 = F(Q6, t + 7/10*h)
  Q7 = q + 9/10*h*p + h^2*(-1131891597/901789000*k1 + 41964921/12882700*k2 - 6663147/3220675*k3
    + 270954/644135*k4 - 108/5875*k5 + 114/1645*k6)
  k7 = F(Q7, t + 9/10*h)
  Q8 = q + h*p + h^2*(13836959/3667458*k1 - 17731450/1833729*k2 + 1063919505/156478208*k3
    - 33213845/39119552*k4 + 13335/28544*k5 - 705/14272*k6 + 1645/57088*k7)
  k8 = F(Q8, t + h)
  q_next = q + h*p + h^2*(223/7938*k1 + 1175/8064*k3 + 925/6048*k4 + 41/448*k5 + 925/14112*k6
    + 1175/72576*k7)
  p_next = p + h*(223/7938*k1 + 5875/36288*k3 + 4625/21168*k4 + 41/224*k5 + 4625/21168*k6
    + 5875/36288*k7 + 223/7938*k8)
