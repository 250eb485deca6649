name: Classical Runge-Kutta method
source: Kutta (1901); coefficients from SciML/DiffEqDevTools.jl, src/ode_tableaus.jl (constructRK4)
order: 4
tableau:
  A:
    - []
    - [1/2]
    - [0, 1/2]
    - [0, 0, 1]
  b: [1/6, 1/3, 1/3, 1/6]
  c: [0, 1/2, 1/2, 1]
