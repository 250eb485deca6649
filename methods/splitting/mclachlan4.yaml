name: McLachlan's fourth-order splitting
source: McLachlan (1995); coefficients from cchandre/pyhamsys, src/pyhamsys/pyhamsys.py (M4)
equation: dy = f(y)*dt + g(y)*dt
order: 4
let:
  w1: (14 - sqrt(19))/108
  w2: (146 + 5*sqrt(19))/540
  w3: (-23 - 20*sqrt(19))/270
  w4: (-2 + 10*sqrt(19))/135
  w5: 1/5
scheme: |
  Y1 = flow(w1*h*f, y)
  Y2 = flow((w1 + w2)*h*g, Y1)
  Y3 = flow((w2 + w3)*h*f, Y2)
  Y4 = flow((w3 + w4)*h*g, Y3)
  Y5 = flow((w4 + w5)*h*f, Y4)
  Y6 = flow(2*w5*h*g, Y5)
  Y7 = flow((w5 + w4)*h*f, Y6)
  Y8 = flow((w4 + w3)*h*g, Y7)
  Y9 = flow((w3 + w2)*h*f, Y8)
  Y10 = flow((w2 + w1)*h*g, Y9)
  y_next = flow(w1*h*f, Y10)
