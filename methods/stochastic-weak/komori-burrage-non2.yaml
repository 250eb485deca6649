name: Komori and Burrage's method for non-commutative noise (NON2)
source: >-
  Komori and Burrage (2011), Supplement: Efficient weak second order stochastic Runge-Kutta methods
  for non-commutative Stratonovich stochastic differential equations; from SciML/StochasticDiffEq.jl
  6.100.0, src/caches/srk_weak_caches.jl and src/perform_step/srk_weak.jl
notes: >-
  The free parameter gamma is 1. The last sum is taken once, as weak order 2 needs; the library
  repeats it for each Wiener process.
calculus: stratonovich
noise: 2
weak-order: 2
claims:
  - {weak-order: 2, noise: 3}
  - {order: 4, noise: 0}
random:
  xi[m]: {values: [-sqrt(3), 0, sqrt(3)], probabilities: [1/6, 2/3, 1/6]}
  eta[m]: {values: [-1, 1], probabilities: [1/2, 1/2]}
let:
  X[m]: sqrt(h)*xi[m]    # replaces the Wiener increment
  V[k,l]: -eta[k]*X[l] if l < k else X[k]*eta[l]
scheme: |
  F1 = h*g0(y)
  G1[k] = X[k]*g[k](y)
  F2 = h*g0(y + F1/2 + sum(G1[k] for k))
  G2[k] = X[k]*g[k](y + 2*F1 + 2/3*G1[k])
  N[k] = sum(1/4*G1[l] + 3/4*G2[l] for l if l != k)
  F3 = h*g0(y + F2/2 + 9/8*sum(G2[k] - G1[k] for k))
  G3[k] = X[k]*g[k](y + 1/12*G1[k] + 1/4*G2[k] + N[k])
  F4 = h*g0(y + F3 + sum(G1[k] for k))
  G4[k] = X[k]*g[k](y - 2*F1 - 5/4*G1[k] + 1/4*G2[k] + 2*G3[k] + N[k])
  D[k] = sum(V[k,l]/4*g[l](y) for l if l != k)
  y_next = y + (F1 + 2*F2 + 2*F3 + F4)/6 + sum(G1[k] + 3*G2[k] + 3*G3[k] + G4[k] for k)/8
    + sqrt(h)*sum(g[k](y + D[k]) - g[k](y - D[k]) for k)
