name: Yoshida's sixth-order splitting, solution A
source: Yoshida (1990); coefficients from cchandre/pyhamsys, src/pyhamsys/pyhamsys.py (Yos6)
notes: Seven Strang steps, with neighbouring flows of f merged.
equation: dy = f(y)*dt + g(y)*dt
order: 6
let:
  w1: 0.784513610477560
  w2: 0.235573213359357
  w3: -1.17767998417887
  w4: 1.31518632068390
scheme: |
  Y1 = flow(w1/2*h*f, y)
  Y2 = flow(w1*h*g, Y1)
  Y3 = flow((w1 + w2)/2*h*f, Y2)
  Y4 = flow(w2*h*g, Y3)
  Y5 = flow((w2 + w3)/2*h*f, Y4)
  Y6 = flow(w3*h*g, Y5)
  Y7 = flow((w3 + w4)/2*h*f, Y6)
  Y8 = flow(w4*h*g, Y7)
  Y9 = flow((w4 + w3)/2*h*f, Y8)
  Y10 = flow(w3*h*g, Y9)
  Y11 = flow((w3 + w2)/2*h*f, Y10)
  Y12 = flow(w2*h*g, Y11)
  Y13 = flow((w2 + w1)/2*h*f, Y12)
  Y14 = flow(w1*h*g, Y13)
  y_next = flow(w1/2*h*f, Y14)
