name: SOSRA, a stability-optimised SRA method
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
  G2[m] = g[m](y, t + 0.041248171110700504*h)
  G3[m] = g[m](y, t + h)
  F1 = g0(y, t)
  H2 = y + 0.6923962376159507*h*F1 + sum(1.3371632704399763*I[m,0]/h*G1[m] for m)
  F2 = g0(H2, t + 0.6923962376159507*h)
  H3 = y + h*(-3.1609142252828395*F1 + 4.1609142252828395*F2)
    + sum(I[m,0]/h*(1.442371048468624*G1[m] + 1.8632741501139225*G2[m]) for m)
  F3 = g0(H3, t + h)
  y_next = y + h*(0.2889874966892885*F1 + 0.6859880440839937*F2 + 0.025024459226717772*F3)
    + sum(dW[m]*(-16.792534242221663*G1[m] + 17.514995785380226*G2[m]
      + 0.27753845684143835*G3[m]) for m)
    + sum(I[m,0]/h*(0.4237535769069274*G1[m] + 0.6010381474428539*G2[m]
      - 1.0247917243497813*G3[m]) for m)
