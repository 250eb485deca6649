name: Explicit midpoint rule
source: >-
  Runge (1895); coefficients from LLNL/sundials, src/arkode/arkode_butcher_erk.def
  (EXPLICIT_MIDPOINT_EULER_2_1_2)
notes: The embedded method is Euler's.
order: 2
tableau:
  A: [[], [1/2]]
  b: [0, 1]
  c: [0, 1/2]
  embedded:
    order: 1
    b: [1, 0]
