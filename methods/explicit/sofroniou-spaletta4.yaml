name: Sofroniou-Spaletta 4(3)
source: >-
  Sofroniou and Spaletta (2004); coefficients from LLNL/sundials, src/arkode/arkode_butcher_erk.def
  (SOFRONIOU_SPALETTA_5_3_4)
order: 4
tableau:
  A:
    - []
    - [2/5]
    - [-3/20, 3/4]
    - [19/44, -15/44, 10/11]
    - [11/72, 25/72, 25/72, 11/72]
  b: [11/72, 25/72, 25/72, 11/72, 0]
  c: [0, 2/5, 3/5, 1, 1]
  embedded:
    order: 3
    b: [1251515/8970912, 3710105/8970912, 2519695/8970912, 61105/8970912, 119041/747576]
