name: Forest-Ruth splitting (triple jump)
source: Forest and Ruth (1990); coefficients from cchandre/pyhamsys, src/pyhamsys/pyhamsys.py (FR)
notes: Three Strang steps of lengths a, b, a, with neighbouring flows of f merged.
equation: dy = f(y)*dt + g(y)*dt
order: 4
let:
  a: 1/(2 - 2^(1/3))
  b: 1 - 2*a
scheme: |
  Y1 = flow(a/2*h*f, y)
  Y2 = flow(a*h*g, Y1)
  Y3 = flow((a + b)/2*h*f, Y2)
  Y4 = flow(b*h*g, Y3)
  Y5 = flow((b + a)/2*h*f, Y4)
  Y6 = flow(a*h*g, Y5)
  y_next = flow(a/2*h*f, Y6)
