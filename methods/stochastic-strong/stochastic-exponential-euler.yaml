name: Stochastic exponential Euler method
source: >-
  Erdoğan and Lord (2016), A new class of exponential integrators for stochastic differential
  equations with multiplicative noise; from brainpy/BrainPy, brainpy/integrators/sde/normal.py
calculus: ito
order: 0.5
weak-order: 1
claims:
  - {order: 0.5, weak-order: 1, noise: 2}
  - {order: 1, noise: 2, assume: [additive-noise]}
  - {order: 1, noise: 0}
scheme: |
  y_next = exp(h*A)*(y + sum(dW[m]*g[m](y) for m)) + h*phi1(h*A)*g0(y)
