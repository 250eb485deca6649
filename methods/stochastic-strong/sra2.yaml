name: Rößler's SRA2
source: >-
  Rößler (2010), Runge-Kutta methods for the strong approximation of solutions of stochastic
  differential equations; from SciML/StochasticDiffEq.jl 6.100.0, src/tableaus.jl
calculus: ito
noise: 2
assume: [additive-noise]
order: 1.5
weak-order: 2
claims:
  - {order: 2, noise: 0}
scheme: |
  G1[m] = g[m](y, t + 1/3*h)
  G2[m] = g[m](y, t + h)
  F1 = g0(y, t)
  H2 = y + 3/4*h*F1 + sum(3/2*I[m,0]/h*G1[m] for m)
  F2 = g0(H2, t + 3/4*h)
  y_next = y + h*(1/3*F1 + 2/3*F2) + sum(dW[m]*G2[m] for m)
    + sum(I[m,0]/h*(3/2*G1[m] - 3/2*G2[m]) for m)
