name: Zonneveld 4(3)
source: >-
  Zonneveld (1963); coefficients from LLNL/sundials, src/arkode/arkode_butcher_erk.def
  (ZONNEVELD_5_3_4)
order: 4
tableau:
  A:
    - []
    - [1/2]
    - [0, 1/2]
    - [0, 0, 1]
    - [5/32, 7/32, 13/32, -1/32]
  b: [1/6, 1/3, 1/3, 1/6, 0]
  c: [0, 1/2, 1/2, 1, 3/4]
  embedded:
    order: 3
    b: [-1/2, 7/3, 7/3, 13/6, -16/3]
