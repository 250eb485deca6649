name: Blanes-Moan splitting S6
source: Blanes and Moan (2002); coefficients from cchandre/pyhamsys, src/pyhamsys/pyhamsys.py (BM4)
equation: dy = f(y)*dt + g(y)*dt
order: 4
let:
  w1: 0.0792036964311957
  w2: 0.1303114101821663
  w3: 0.2228614958676077
  w4: -0.3667132690474257
  w5: 0.3246481886897062
  w6: 0.1096884778767498
scheme: |
  Y1 = flow(w1*h*f, y)
  Y2 = flow((w1 + w2)*h*g, Y1)
  Y3 = flow((w2 + w3)*h*f, Y2)
  Y4 = flow((w3 + w4)*h*g, Y3)
  Y5 = flow((w4 + w5)*h*f, Y4)
  Y6 = flow((w5 + w6)*h*g, Y5)
  Y7 = flow(2*w6*h*f, Y6)
  Y8 = flow((w6 + w5)*h*g, Y7)
  Y9 = flow((w5 + w4)*h*f, Y8)
  Y10 = flow((w4 + w3)*h*g, Y9)
  Y11 = flow((w3 + w2)*h*f, Y10)
  Y12 = flow((w2 + w1)*h*g, Y11)
  y_next = flow(w1*h*f, Y12)
