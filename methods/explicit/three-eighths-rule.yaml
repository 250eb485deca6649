name: Kutta's 3/8 rule
source: >-
  Kutta (1901); coefficients from SciML/DiffEqDevTools.jl, src/ode_tableaus.jl (constructRK438Rule)
order: 4
tableau:
  A:
    - []
    - [1/3]
    - [-1/3, 1]
    - [1, -1, 1]
  b: [1/8, 3/8, 3/8, 1/8]
  c: [0, 1/3, 2/3, 1]
