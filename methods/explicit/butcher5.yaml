name: Butcher's fifth-order method
source: Coefficients from ketch/nodepy, nodepy/runge_kutta_method.py (BuRK65)
order: 5
tableau:
  A:
    - []
    - [1/4]
    - [1/8, 1/8]
    - [0, 0, 1/2]
    - [3/16, -3/8, 3/8, 9/16]
    - [-3/7, 8/7, 6/7, -12/7, 8/7]
  b: [7/90, 0, 16/45, 2/15, 16/45, 7/90]
  c: [0, 1/4, 1/4, 1/2, 3/4, 1]
