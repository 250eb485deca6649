name: Komori's method for commutative noise (COM)
source: >-
  Komori (2007), Weak order stochastic Runge-Kutta methods for commutative stochastic differential
  equations; from SciML/StochasticDiffEq.jl 6.100.0, src/caches/srk_weak_caches.jl and
  src/perform_step/srk_weak.jl
calculus: stratonovich
noise: 2
assume: [commutative-noise]
order: 1
weak-order: 2
claims:
  - {order: 4, noise: 0}
scheme: |
  F1 = h*g0(y)
  G1[k] = dW[k]*g[k](y)
  F2 = h*g0(y + F1/2 + sum(G1[k] for k))
  G2[k] = dW[k]*g[k](y + 2*F1 + 2/3*G1[k])
  N[k] = sum(1/4*G1[l] + 3/4*G2[l] for l if l != k)
  F3 = h*g0(y + F2/2 + 9/8*sum(G2[k] - G1[k] for k))
  G3[k] = dW[k]*g[k](y + 1/12*G1[k] + 1/4*G2[k] + N[k])
  F4 = h*g0(y + F3 + sum(G1[k] for k))
  G4[k] = dW[k]*g[k](y - 2*F1 - 5/4*G1[k] + 1/4*G2[k] + 2*G3[k] + N[k])
  y_next = y + (F1 + 2*F2 + 2*F3 + F4)/6 + sum(G1[k] + 3*G2[k] + 3*G3[k] + G4[k] for k)/8
