name: Two-stage SDIRK of Nørsett and Crouzeix
source: Nørsett (1974); coefficients from ketch/nodepy, nodepy/runge_kutta_method.py (SDIRK23)
order: 3
let:
  gamma: 1/2 + sqrt(3)/6
tableau:
  A: [[gamma], [1 - 2*gamma, gamma]]
  b: [1/2, 1/2]
  c: [gamma, 1 - gamma]
