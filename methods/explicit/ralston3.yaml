name: Ralston's third-order method
source: >-
  Ralston (1962); coefficients from JuliaGNI/RungeKutta.jl, src/tableaus/erk.jl (TableauRalston3)
order: 3
tableau:
  A:
    - []
    - [1/2]
    - [0, 3/4]
  b: [2/9, 1/3, 4/9]
  c: [0, 1/2, 3/4]
