name: Higham-Hall 5(4)
source: Higham and Hall (1990); coefficients from ketch/nodepy, nodepy/runge_kutta_method.py (HH5)
order: 5
tableau:
  A:
    - []
    - [2/9]
    - [1/12, 1/4]
    - [1/8, 0, 3/8]
    - [91/500, -27/100, 78/125, 8/125]
    - [-11/20, 27/20, 12/5, -36/5, 5]
    - [1/12, 0, 27/32, -4/3, 125/96, 5/48]
  b: [1/12, 0, 27/32, -4/3, 125/96, 5/48, 0]
  c: [0, 2/9, 1/3, 1/2, 3/5, 1, 1]
  embedded:
    order: 4
    b: [2/15, 0, 27/80, -2/15, 25/48, 1/24, 1/10]
