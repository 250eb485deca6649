name: ARK3(2)4L[2]SA
source: >-
  Kennedy and Carpenter (2003); coefficients from LLNL/sundials, src/arkode/arkode_butcher_erk.def
  and arkode_butcher_dirk.def (ARK324L2SA)
notes: f is treated explicitly and g implicitly. The embedded weights are not included.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 3
let:
  gamma: 0.4358665215084589994160194511935568425293
  b1: 0.1876410243467238251612921441668043913795
  b2: -0.5952974735769549480478230275858851737782
  b3: 0.9717899277217721234705114322255239398694
  c2: 0.8717330430169179988320389023871136850586
  ae31: 0.52758901197630041156180797140291790433
  ae32: 0.07241098802369958843819202859708209566999
  ae41: 0.3990960076760701320627260736092142797856
  ae42: -0.437557654613519443722846363831022571942
  ae43: 1.038461646937449311660120290221808292156
  ai31: 0.2576482460664272457999960162840797092643
  ai32: -0.09351476757488624521601546747763655179361
scheme: |
  F1 = f(y, t)
  G1 = g(y, t)
  Y2 = y + c2*h*F1 + h*(gamma*G1 + gamma*G2)
  F2 = f(Y2, t + c2*h)
  G2 = g(Y2, t + c2*h)
  Y3 = y + h*(ae31*F1 + ae32*F2) + h*(ai31*G1 + ai32*G2 + gamma*G3)
  F3 = f(Y3, t + 3/5*h)
  G3 = g(Y3, t + 3/5*h)
  Y4 = y + h*(ae41*F1 + ae42*F2 + ae43*F3) + h*(b1*G1 + b2*G2 + b3*G3 + gamma*G4)
  F4 = f(Y4, t + h)
  G4 = g(Y4, t + h)
  y_next = y + h*(b1*(F1 + G1) + b2*(F2 + G2) + b3*(F3 + G3) + gamma*(F4 + G4))
