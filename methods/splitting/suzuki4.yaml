name: Suzuki's fractal splitting of order 4
source: >-
  Coefficients from LLNL/sundials, src/arkode/arkode_splittingstep_coefficients.c (SuzukiFractal)
notes: Five Strang steps of lengths a, a, b, a, a, with neighbouring flows of f merged.
equation: dy = f(y)*dt + g(y)*dt
order: 4
let:
  a: 1/(4 - 4^(1/3))
  b: 1 - 4*a
scheme: |
  Y1 = flow(a/2*h*f, y)
  Y2 = flow(a*h*g, Y1)
  Y3 = flow(a*h*f, Y2)
  Y4 = flow(a*h*g, Y3)
  Y5 = flow((a + b)/2*h*f, Y4)
  Y6 = flow(b*h*g, Y5)
  Y7 = flow((b + a)/2*h*f, Y6)
  Y8 = flow(a*h*g, Y7)
  Y9 = flow(a*h*f, Y8)
  Y10 = flow(a*h*g, Y9)
  y_next = flow(a/2*h*f, Y10)
