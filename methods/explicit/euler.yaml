name: Explicit Euler method
source: Coefficients from LLNL/sundials, src/arkode/arkode_butcher_erk.def (FORWARD_EULER_1_1)
order: 1
tableau:
  A: [[]]
  b: [1]
  c: [0]
