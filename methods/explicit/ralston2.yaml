name: Ralston's second-order method
source: >-
  Ralston (1962); coefficients from LLNL/sundials, src/arkode/arkode_butcher_erk.def
  (RALSTON_EULER_2_1_2)
notes: The embedded method is Euler's.
order: 2
tableau:
  A: [[], [2/3]]
  b: [1/4, 3/4]
  c: [0, 2/3]
  embedded:
    order: 1
    b: [1, 0]
