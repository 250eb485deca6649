name: Piecewise linear (Wong-Zakai) approximation
source: >-
  Foster, Lyons and Oberhauser (2019), An optimal polynomial approximation of Brownian motion; from
  james-m-foster/igbm-simulation, igbm.cpp (linear_ode)
notes: >-
  Each Wiener path is replaced by its chord over the step. The source applies this to one scalar
  equation.
calculus: stratonovich
order: 1
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [commutative-noise]}
  - {order: 1, noise: 2, assume: [additive-noise]}
scheme: |
  y_next = flow(h*g0 + sum(dW[m]*g[m] for m), y)
