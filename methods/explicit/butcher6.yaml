name: Butcher's sixth-order method
source: >-
  Butcher (1964); coefficients from SciML/DiffEqDevTools.jl, src/ode_tableaus.jl
  (constructButcher63)
order: 6
tableau:
  A:
    - []
    - [1/2]
    - [2/9, 4/9]
    - [7/36, 2/9, -1/12]
    - [-35/144, -55/36, 35/48, 15/8]
    - [-1/360, -11/36, -1/8, 1/2, 1/10]
    - [-41/260, 22/13, 43/156, -118/39, 32/195, 80/39]
  b: [13/200, 0, 11/40, 11/40, 4/25, 4/25, 13/200]
  c: [0, 1/2, 2/3, 1/3, 5/6, 1/6, 1]
