name: Platen's explicit scheme of weak order 2 (PL1WM)
source: >-
  Kloeden and Platen, Numerical Solution of Stochastic Differential Equations, section 15.1,
  equation (1.3); from SciML/StochasticDiffEq.jl 6.100.0, src/perform_step/srk_weak.jl
notes: >-
  V is ±h here. The library draws ±sqrt(h), which is too large for weak order 2 with several noises.
calculus: ito
noise: 2
weak-order: 2
claims:
  - {weak-order: 2, noise: 3}
  - {order: 2, noise: 0}
random:
  xi[m]: {values: [-sqrt(3), 0, sqrt(3)], probabilities: [1/6, 2/3, 1/6]}
  eta[k,l]: {values: [-1, 1], probabilities: [1/2, 1/2]}
let:
  X[m]: sqrt(h)*xi[m]    # replaces the Wiener increment
  V[k,l]: -h*eta[k,l] if k < l else h*eta[l,k]
scheme: |
  F = g0(y)
  G[k] = g[k](y)
  N = sum(X[k]*G[k] for k)
  Rp[k] = g[k](y + h*F + sqrt(h)*G[k])
  Rm[k] = g[k](y + h*F - sqrt(h)*G[k])
  Up[k,l] = g[k](y + sqrt(h)*G[l])
  Um[k,l] = g[k](y - sqrt(h)*G[l])
  Own[k] = X[k]*(Rp[k] + 2*G[k] + Rm[k]) + (X[k]^2 - h)/sqrt(h)*(Rp[k] - Rm[k])
  Mixed[k,l] = X[k]*(Up[k,l] - 2*G[k] + Um[k,l]) + (X[k]*X[l] + V[l,k])/sqrt(h)*(Up[k,l] - Um[k,l])
  y_next = y + h/2*(F + g0(y + h*F + N)) + sum(Own[k] + sum(Mixed[k,l] for l if l != k) for k)/4
