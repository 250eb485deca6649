name: Komori's method for non-commutative noise (NON)
source: >-
  Komori (2007), Weak second-order stochastic Runge-Kutta methods for non-commutative stochastic
  differential equations; from SciML/StochasticDiffEq.jl 6.100.0, src/caches/srk_weak_caches.jl and
  src/perform_step/srk_weak.jl
notes: >-
  From three Wiener processes on, the library's random variables give two pairs of processes the
  same Lévy area, and the weak order is 1.
calculus: stratonovich
noise: 2
weak-order: 2
claims:
  - {weak-order: 1, noise: 3}
  - {order: 4, noise: 0}
random:
  xi[m]: {values: [-sqrt(3), 0, sqrt(3)], probabilities: [1/6, 2/3, 1/6]}
  eta[m]: {values: [-1, 1], probabilities: [1/2, 1/2]}
let:
  X[m]: sqrt(h)*xi[m]    # replaces the Wiener increment
  Z[m]: sqrt(h)*eta[m]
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
  P[k,l] = Z[k]*(g[l](y) - g[l](y + G1[k]))
  Q[k,l] = X[k]*(g[k](y + Z[k]/2*g[l](y)) - g[k](y - Z[k]/2*g[l](y)))
  y_next = y + (F1 + 2*F2 + 2*F3 + F4)/6 + sum(G1[k] + 3*G2[k] + 3*G3[k] + G4[k] for k)/8
    + sum(sum(P[k,l] + Q[k,l] for l if l > k) for k)/2
