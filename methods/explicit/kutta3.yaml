name: Kutta's third-order method
source: >-
  Kutta (1901); coefficients from SciML/DiffEqDevTools.jl, src/ode_tableaus.jl (constructKutta3)
order: 3
tableau:
  A:
    - []
    - [1/2]
    - [-1, 2]
  b: [1/6, 2/3, 1/6]
  c: [0, 1/2, 1]
