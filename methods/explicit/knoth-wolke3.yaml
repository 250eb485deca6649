name: Knoth-Wolke third-order method
source: >-
  Knoth and Wolke (1998); coefficients from LLNL/sundials, src/arkode/arkode_butcher_erk.def
  (KNOTH_WOLKE_3_3)
order: 3
tableau:
  A:
    - []
    - [1/3]
    - [-3/16, 15/16]
  b: [1/6, 3/10, 8/15]
  c: [0, 1/3, 3/4]
