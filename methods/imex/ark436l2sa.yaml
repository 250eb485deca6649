name: ARK4(3)6L[2]SA
source: >-
  Kennedy and Carpenter (2003); coefficients from LLNL/sundials, src/arkode/arkode_butcher_erk.def
  and arkode_butcher_dirk.def (ARK436L2SA)
notes: >-
  f is treated explicitly and g implicitly. The embedded weights are not included. The fractions
  only approximate the coefficients, hence the tolerance.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 4
tolerance: 1e-20
let:
  gamma: 1/4
  b1: 82889/524892
  b3: 15625/83664
  b4: 69875/102672
  b5: -2260/8211
  ae31: 13861/62500
  ae32: 6889/62500
  ae41: -116923316275/2393684061468
  ae42: -2731218467317/15368042101831
  ae43: 9408046702089/11113171139209
  ae51: -451086348788/2902428689909
  ae52: -2682348792572/7519795681897
  ae53: 12662868775082/11960479115383
  ae54: 3355817975965/11060851509271
  ae61: 647845179188/3216320057751
  ae62: 73281519250/8382639484533
  ae63: 552539513391/3454668386233
  ae64: 3354512671639/8306763924573
  ae65: 4040/17871
  ai31: 8611/62500
  ai32: -1743/31250
  ai41: 5012029/34652500
  ai42: -654441/2922500
  ai43: 174375/388108
  ai51: 15267082809/155376265600
  ai52: -71443401/120774400
  ai53: 730878875/902184768
  ai54: 2285395/8070912
scheme: |
  F1 = f(y, t)
  G1 = g(y, t)
  Y2 = y + 1/2*h*F1 + h*(gamma*G1 + gamma*G2)
  F2 = f(Y2, t + h/2)
  G2 = g(Y2, t + h/2)
  Y3 = y + h*(ae31*F1 + ae32*F2) + h*(ai31*G1 + ai32*G2 + gamma*G3)
  F3 = f(Y3, t + 83/250*h)
  G3 = g(Y3, t + 83/250*h)
  Y4 = y + h*(ae41*F1 + ae42*F2 + ae43*F3) + h*(ai41*G1 + ai42*G2 + ai43*G3 + gamma*G4)
  F4 = f(Y4, t + 31/50*h)
  G4 = g(Y4, t + 31/50*h)
  Y5 = y + h*(ae51*F1 + ae52*F2 + ae53*F3 + ae54*F4)
    + h*(ai51*G1 + ai52*G2 + ai53*G3 + ai54*G4 + gamma*G5)
  F5 = f(Y5, t + 17/20*h)
  G5 = g(Y5, t + 17/20*h)
  Y6 = y + h*(ae61*F1 + ae62*F2 + ae63*F3 + ae64*F4 + ae65*F5)
    + h*(b1*G1 + b3*G3 + b4*G4 + b5*G5 + gamma*G6)
  F6 = f(Y6, t + h)
  G6 = g(Y6, t + h)
  y_next = y + h*(b1*(F1 + G1) + b3*(F3 + G3) + b4*(F4 + G4) + b5*(F5 + G5) + gamma*(F6 + G6))
