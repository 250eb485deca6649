name: Merson 4(3)
source: >-
  Hairer, Nørsett and Wanner (1993), p. 167; coefficients from ketch/nodepy,
  nodepy/runge_kutta_method.py (Merson43)
order: 4
tableau:
  A:
    - []
    - [1/3]
    - [1/6, 1/6]
    - [1/8, 0, 3/8]
    - [1/2, 0, -3/2, 2]
  b: [1/6, 0, 0, 2/3, 1/6]
  c: [0, 1/3, 1/3, 1/2, 1]
  embedded:
    order: 3
    b: [1/10, 0, 3/10, 2/5, 1/5]
