name: Heun's second-order method
source: Heun (1900); coefficients from SciML/DiffEqDevTools.jl, src/ode_tableaus.jl (constructHeun)
notes: Also known as the explicit trapezoidal rule and SSPRK(2,2). The embedded method is Euler's.
order: 2
tableau:
  A: [[], [1]]
  b: [1/2, 1/2]
  c: [0, 1]
  embedded:
    order: 1
    b: [1, 0]
