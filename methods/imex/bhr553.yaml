name: BHR(5,5,3)
source: >-
  Boscarino and Russo (2009); coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSDIRK/src/imex_tableaus.jl (BHR553Tableau)
notes: f is treated explicitly and g implicitly.
equation: dy = f(y, t)*dt + g(y, t)*dt
order: 3
let:
  gamma: 0.43586652150846
  b1: 0.369394442791758
  b3: 0.36286338557874
  b4: -0.168124349878957
scheme: |
  F1 = f(y, t)
  G1 = g(y, t)
  Y2 = y + 2*gamma*h*F1 + h*(gamma*G1 + gamma*G2)
  F2 = f(Y2, t + 2*gamma*h)
  G2 = g(Y2, t + 2*gamma*h)
  Y3 = y + h*(gamma*F1 + gamma*F2) + h*(gamma*G1 + gamma*G3)
  F3 = f(Y3, t + 2*gamma*h)
  G3 = g(Y3, t + 2*gamma*h)
  Y4 = y + h*(0.209467297343041*F1 + 1.290532702656959*F3)
    + h*(0.523600775834581*G1 + 0.540532702656959*G3 + gamma*G4)
  F4 = f(Y4, t + 3/2*h)
  G4 = g(Y4, t + 3/2*h)
  Y5 = y + h*(0.317724380220406*F1 - b3*F2 + 1.195970114894582*F3 - 0.150831109536248*F4)
    + h*(b1*G1 + b3*G3 + b4*G4 + gamma*G5)
  F5 = f(Y5, t + h)
  G5 = g(Y5, t + h)
  y_next = y + h*(b1*(F1 + G1) + b3*(F3 + G3) + b4*(F4 + G4) + gamma*(F5 + G5))
