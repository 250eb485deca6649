name: Debrabant and Rößler's RDI2WM
source: >-
  Debrabant and Rößler (2008), Classification of stochastic Runge-Kutta methods for the weak
  approximation of stochastic differential equations; from SciML/StochasticDiffEq.jl 6.100.0,
  src/caches/srk_weak_caches.jl and src/perform_step/srk_weak.jl
notes: >-
  The library lists weak order 2 for any noise. From three Wiener processes on, its V[1,2] and
  V[1,3] share the sign eta[1], and the weak order is 1.
calculus: ito
noise: 2
weak-order: 2
claims:
  - {weak-order: 1, noise: 3}
  - {order: 2, noise: 0}
random:
  xi[m]: {values: [-sqrt(3), 0, sqrt(3)], probabilities: [1/6, 2/3, 1/6]}
  eta[m]: {values: [-1, 1], probabilities: [1/2, 1/2]}
let:
  X[m]: sqrt(h)*xi[m]    # replaces the Wiener increment
  V[k,l]: (X[k]*X[l] - h*eta[k])/2 if k < l else (X[k]*X[l] + h*eta[l])/2
scheme: |
  F1 = g0(y, t)
  G1[k] = g[k](y, t)
  N = sum(X[k]*G1[k] for k)
  H2 = y + h*F1 + N
  F2 = g0(H2, t + h)
  G2[k] = g[k](y + 2/3*h*F1 + sqrt(2/3)*sqrt(h)*G1[k], t + 2/3*h)
  G3[k] = g[k](y + 2/3*h*F1 - sqrt(2/3)*sqrt(h)*G1[k], t + 2/3*h)
  D[k] = sqrt(2)*sqrt(h)*G1[k]
  P2[k,l] = g[k](y + D[l], t)
  P3[k,l] = g[k](y - D[l], t)
  Mixed[k,l] = X[k]*(-1/4*G1[k] + 1/8*P2[k,l] + 1/8*P3[k,l])
    + V[k,l]/sqrt(h)*(sqrt(2)/4*P2[k,l] - sqrt(2)/4*P3[k,l])
  y_next = y + h*(1/2*F1 + 1/2*F2) + sum(X[k]*(1/4*G1[k] + 3/8*G2[k] + 3/8*G3[k]) for k)
    + sum((X[k]^2 - h)/(2*sqrt(h))*(sqrt(6)/4*G2[k] - sqrt(6)/4*G3[k]) for k)
    + sum(sum(Mixed[k,l] for l if l != k) for k)
