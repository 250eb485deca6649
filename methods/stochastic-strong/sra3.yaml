name: Rößler's SRA3
source: >-
  Rößler (2010), Runge-Kutta methods for the strong approximation of solutions of stochastic
  differential equations; from SciML/StochasticDiffEq.jl 6.100.0, src/tableaus.jl
notes: The library lists weak order 3; order 3 holds only without noise.
calculus: ito
noise: 2
assume: [additive-noise]
order: 1.5
weak-order: 2
claims:
  - {order: 3, noise: 0}
scheme: |
  G1[m] = g[m](y, t + h)
  G2[m] = g[m](y, t)
  F1 = g0(y, t)
  H2 = y + h*F1
  F2 = g0(H2, t + h)
  H3 = y + h*(1/4*F1 + 1/4*F2) + sum(I[m,0]/h*(G1[m] + 1/2*G2[m]) for m)
  F3 = g0(H3, t + 1/2*h)
  y_next = y + h*(1/6*F1 + 1/6*F2 + 2/3*F3) + sum(dW[m]*G1[m] for m)
    + sum(I[m,0]/h*(-G1[m] + G2[m]) for m)
