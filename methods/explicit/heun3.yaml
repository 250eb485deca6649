name: Heun's third-order method
source: Heun (1900); coefficients from ketch/nodepy, nodepy/runge_kutta_method.py (Heun33)
order: 3
tableau:
  A:
    - []
    - [1/3]
    - [0, 2/3]
  b: [1/4, 0, 3/4]
  c: [0, 1/3, 2/3]
