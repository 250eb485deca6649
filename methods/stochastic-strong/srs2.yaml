name: Rößler's SRS2
source: >-
  Rößler (2010), Runge-Kutta methods for the strong approximation of solutions of stochastic
  differential equations; from mattja/sdeint, sdeint/integrate.py
calculus: stratonovich
noise: 2
order: 1
weak-order: 1
claims:
  - {order: 2, noise: 0}
scheme: |
  F1 = g0(y, t)
  G1[k] = g[k](y, t)
  H2 = y + h*F1
  D[k] = sum(J[l,k]/sqrt(h)*G1[l] for l)
  y_next = y + h/2*(F1 + g0(H2, t + h)) + sum(dW[k]*G1[k] for k)
    + sqrt(h)/2*sum(g[k](H2 + D[k], t + h) - g[k](H2 - D[k], t + h) for k)
