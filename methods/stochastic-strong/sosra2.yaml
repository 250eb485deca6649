name: SOSRA2, a stability-optimised SRA method
source: >-
  A member of the SRA family of Rößler (2010); from SciML/StochasticDiffEq.jl 6.100.0,
  src/tableaus.jl
calculus: ito
noise: 2
assume: [additive-noise]
order: 1.5
weak-order: 2
claims:
  - {order: 2, noise: 0}
scheme: |
  G1[m] = g[m](y, t)
  G2[m] = g[m](y, t + h)
  G3[m] = g[m](y, t + h)
  F1 = g0(y, t)
  H2 = y + h*F1 + sum(0.7686101171003622*I[m,0]/h*G1[m] for m)
  F2 = g0(H2, t + h)
  H3 = y + h*(0.9511849235504364*F1 + 0.04881507644956362*F2)
    + sum(I[m,0]/h*(0.43886792994934987*G1[m] + 0.7490415909204886*G2[m]) for m)
  F3 = g0(H3, t + h)
  y_next = y + h*(0.4999999999999998*F1 - 0.9683897375354181*F2 + 1.4683897375354185*F3)
    + sum(dW[m]*(0.92438032145683*G2[m] + 0.07561967854316998*G3[m]) for m)
    + sum(I[m,0]/h*(G1[m] - 0.8169981105823436*G2[m] - 0.18300188941765633*G3[m]) for m)
