name: Blanes-Moan splitting S10
source: Blanes and Moan (2002); coefficients from cchandre/pyhamsys, src/pyhamsys/pyhamsys.py (BM6)
equation: dy = f(y)*dt + g(y)*dt
order: 6
let:
  w1: 0.050262764400392
  w2: 0.098553683500650
  w3: 0.314960616927694
  w4: -0.447346482695478
  w5: 0.492426372489876
  w6: -0.425118767797691
  w7: 0.237063913978122
  w8: 0.195602488600053
  w9: 0.346358189850727
  w10: -0.362762779254345
scheme: |
  Y1 = flow(w1*h*f, y)
  Y2 = flow((w1 + w2)*h*g, Y1)
  Y3 = flow((w2 + w3)*h*f, Y2)
  Y4 = flow((w3 + w4)*h*g, Y3)
  Y5 = flow((w4 + w5)*h*f, Y4)
  Y6 = flow((w5 + w6)*h*g, Y5)
  Y7 = flow((w6 + w7)*h*f, Y6)
  Y8 = flow((w7 + w8)*h*g, Y7)
  Y9 = flow((w8 + w9)*h*f, Y8)
  Y10 = flow((w9 + w10)*h*g, Y9)
  Y11 = flow(2*w10*h*f, Y10)
  Y12 = flow((w10 + w9)*h*g, Y11)
  Y13 = flow((w9 + w8)*h*f, Y12)
  Y14 = flow((w8 + w7)*h*g, Y13)
  Y15 = flow((w7 + w6)*h*f, Y14)
  Y16 = flow((w6 + w5)*h*g, Y15)
  Y17 = flow((w5 + w4)*h*f, Y16)
  Y18 = flow((w4 + w3)*h*g, Y17)
  Y19 = flow((w3 + w2)*h*f, Y18)
  Y20 = flow((w2 + w1)*h*g, Y19)
  y_next = flow(w1*h*f, Y20)
