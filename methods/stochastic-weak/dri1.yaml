name: Debrabant and Rößler's DRI1
source: >-
  Debrabant and Rößler (2009), Families of efficient second order Runge-Kutta methods for the weak
  approximation of Itô stochastic differential equations; from SciML/StochasticDiffEq.jl 6.100.0,
  src/caches/srk_weak_caches.jl and src/perform_step/srk_weak.jl
notes: >-
  The library lists weak order 2 for any noise. From three Wiener processes on, its V[1,2] and
  V[1,3] share the sign eta[1], and the weak order is 1.
calculus: ito
noise: 2
weak-order: 2
claims:
  - {weak-order: 1, noise: 3}
  - {order: 3, noise: 0}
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
  H2 = y + 1/2*h*F1 + (6 - sqrt(6))/10*N
  F2 = g0(H2, t + 1/2*h)
  H3 = y + h*(-F1 + 2*F2) + (3 + 2*sqrt(6))/5*N
  F3 = g0(H3, t + h)
  G2[k] = g[k](y + 342/491*h*F1 + 3*sqrt(38/491)*sqrt(h)*G1[k], t + 342/491*h)
  G3[k] = g[k](y + 342/491*h*F1 - 3*sqrt(38/491)*sqrt(h)*G1[k], t + 342/491*h)
  D[k] = sqrt(h)*(214/513*sqrt(1105/991)*G1[k] + 491/513*sqrt(221/4955)*G2[k]
      + 491/513*sqrt(221/4955)*G3[k])
  P2[k,l] = g[k](y - D[l], t)
  P3[k,l] = g[k](y + D[l], t)
  Mixed[k,l] = X[k]*(-4955/7072*G1[k] + 4955/14144*P2[k,l] + 4955/14144*P3[k,l])
    + V[k,l]/sqrt(h)*(-1/8*sqrt(4955/221)*P2[k,l] + 1/8*sqrt(4955/221)*P3[k,l])
  y_next = y + h*(1/6*F1 + 2/3*F2 + 1/6*F3)
    + sum(X[k]*(193/684*G1[k] + 491/1368*G2[k] + 491/1368*G3[k]) for k)
    + sum((X[k]^2 - h)/(2*sqrt(h))*(1/6*sqrt(491/38)*G2[k] - 1/6*sqrt(491/38)*G3[k]) for k)
    + sum(sum(Mixed[k,l] for l if l != k) for k)
