name: McLachlan's second-order splitting
source: McLachlan (1995); coefficients from cchandre/pyhamsys, src/pyhamsys/pyhamsys.py (M2)
equation: dy = f(y)*dt + g(y)*dt
order: 2
let:
  r: (2*sqrt(326) - 36)^(1/3)
  z: (r^2 + 6*r - 2)/(12*r)
scheme: |
  Y1 = flow(z*h*f, y)
  Y2 = flow(h/2*g, Y1)
  Y3 = flow((1 - 2*z)*h*f, Y2)
  Y4 = flow(h/2*g, Y3)
  y_next = flow(z*h*f, Y4)
