name: SKenCarp, a drift-implicit SRA method
source: SciML/StochasticDiffEq.jl 6.100.0, src/tableaus.jl (constructSKenCarp)
calculus: ito
noise: 2
assume: [additive-noise]
order: 1.5
weak-order: 2
claims:
  - {order: 3, noise: 0}
let:
  gamma: 0.435866521508459
scheme: |
  G1[m] = g[m](y, t)
  G3[m] = g[m](y, t)
  G4[m] = g[m](y, t + h)
  F1 = g0(y, t)
  H2 = y + h*(gamma*F1 + gamma*F2) + sum(-12.246764387585056*I[m,0]/h*G1[m] for m)
  F2 = g0(H2, t + 2*gamma*h)
  H3 = y + h*(0.2576482460664272*F1 - 0.09351476757488625*F2 + gamma*F3)
  F3 = g0(H3, t + 3/5*h)
  H4 = y + h*(0.18764102434672383*F1 - 0.595297473576955*F2 + 0.9717899277217721*F3 + gamma*F4)
    + sum(-14.432096958608753*I[m,0]/h*G3[m] for m)
  F4 = g0(H4, t + h)
  y_next = y + h*(0.18764102434672383*F1 - 0.595297473576955*F2 + 0.9717899277217721*F3 + gamma*F4)
    + sum(dW[m]*G4[m] for m) + sum(I[m,0]/h*(G1[m] - G4[m]) for m)
