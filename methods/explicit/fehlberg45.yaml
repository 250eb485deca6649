name: Runge-Kutta-Fehlberg 4(5)
source: >-
  Fehlberg (1969); coefficients from LLNL/sundials, src/arkode/arkode_butcher_erk.def
  (FEHLBERG_6_4_5)
notes: The fifth-order weights advance the solution here.
order: 5
tableau:
  A:
    - []
    - [1/4]
    - [3/32, 9/32]
    - [1932/2197, -7200/2197, 7296/2197]
    - [439/216, -8, 3680/513, -845/4104]
    - [-8/27, 2, -3544/2565, 1859/4104, -11/40]
  b: [16/135, 0, 6656/12825, 28561/56430, -9/50, 2/55]
  c: [0, 1/4, 3/8, 12/13, 1, 1/2]
  embedded:
    order: 4
    b: [25/216, 0, 1408/2565, 2197/4104, -1/5, 0]
