name: Tang and Xiao's W2Ito1
source: >-
  Tang and Xiao (2017), Efficient weak second-order stochastic Runge-Kutta methods for Itô
  stochastic differential equations; from SciML/StochasticDiffEq.jl 6.100.0,
  src/caches/srk_weak_caches.jl and src/perform_step/srk_weak.jl
notes: Two random signs serve any number of Wiener processes.
calculus: ito
noise: 2
weak-order: 2
claims:
  - {weak-order: 2, noise: 3}
  - {order: 3, noise: 0}
random:
  xi[m]: {values: [-sqrt(3), 0, sqrt(3)], probabilities: [1/6, 2/3, 1/6]}
  eta: {values: [-1, 1], probabilities: [1/2, 1/2]}
  zeta: {values: [-1, 1], probabilities: [1/2, 1/2]}
let:
  X[m]: sqrt(h)*xi[m]    # replaces the Wiener increment
  V[k,l]: (1 - zeta)/2*X[l] if k < l else (1 + zeta)/2*X[l]
scheme: |
  F1 = g0(y)
  G1[k] = g[k](y)
  N = sum(X[k]*G1[k] for k)
  F2 = g0(y + h/2*F1 + (6 - sqrt(6))/10*N)
  F3 = g0(y + h*(2*F2 - F1) + (3 + 2*sqrt(6))/5*N)
  G2[k] = g[k](y + h/4*F1 + sqrt(h)/2*eta*G1[k] + sum(V[k,l]*G1[l] for l if l != k))
  G3[k] = g[k](y + h/4*F1 - sqrt(h)/2*eta*G1[k])
  y_next = y + h/6*(F1 + 4*F2 + F3) + sum(X[k]*(G2[k] + G3[k] - G1[k]) for k)
    + sum(eta*(X[k]^2 - h)/sqrt(h)*(G1[k] - G3[k]) for k)
