name: Rößler's RS1
source: >-
  Rößler (2007), Second order Runge-Kutta methods for Stratonovich stochastic differential
  equations, table 5.2; from JuliaGNI/StochasticIntegrators.jl, src/tableaus/tableaus_werk.jl and
  src/integrators/integrators_werk.jl
calculus: stratonovich
noise: 2
weak-order: 2
claims:
  - {weak-order: 2, noise: 3}
  - {order: 2, noise: 0}
random:
  xi[m]: {values: [-sqrt(3), 0, sqrt(3)], probabilities: [1/6, 2/3, 1/6]}
  eta[m]: {values: [-1, 1], probabilities: [1/2, 1/2]}
let:
  X[m]: sqrt(h)*xi[m]    # replaces the Wiener increment
  V[k,l]: X[k]*eta[l] if l < k else -X[l]*eta[k]
scheme: |
  F1 = g0(y, t)
  G1[k] = g[k](y, t)
  G2[k] = g[k](y + 2/3*X[k]*G1[k], t)
  N[k] = X[k]*(1/4*G1[k] + 3/4*G2[k])
  B[k] = y + h*F1 + sum(N[l] for l if l != k)
  G3[k] = g[k](B[k] + X[k]*(1/12*G1[k] + 1/4*G2[k]), t + h)
  G4[k] = g[k](B[k] + X[k]*(-5/4*G1[k] + 1/4*G2[k] + 2*G3[k]), t + h)
  F3 = g0(y + h*F1 + sum(N[k] for k), t + h)
  D[k] = sum(V[k,l]*G1[l] for l if l != k)
  y_next = y + h/2*(F1 + F3) + sum(X[k]/8*(G1[k] + 3*G2[k] + 3*G3[k] + G4[k]) for k)
    + sqrt(h)/4*sum(g[k](y - D[k], t) - g[k](y + D[k], t) for k)
