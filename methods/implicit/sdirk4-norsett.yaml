name: Three-stage SDIRK of Nørsett
source: Nørsett (1974); coefficients from ketch/nodepy, nodepy/runge_kutta_method.py (SDIRK34)
order: 4
let:
  gamma: 1/2 + sqrt(3)/3*cos(pi/18)
  delta: 1/(24*(1/2 - gamma)^2)
tableau:
  A:
    - [gamma]
    - [1/2 - gamma, gamma]
    - [2*gamma, 1 - 4*gamma, gamma]
  b: [delta, 1 - 2*delta, delta]
  c: [gamma, 1/2, 1 - gamma]
