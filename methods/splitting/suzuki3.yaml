name: Suzuki's third-order splitting
source: >-
  Suzuki, doi:10.1143/JPSJ.61.3015; coefficients from LLNL/sundials,
  src/arkode/arkode_splittingstep_coefficients.c (ThirdOrderSuzuki)
equation: dy = f(y)*dt + g(y)*dt
order: 3
let:
  a: 0.2683300957817599249569552299254991394812
  b: 0.6513314272356399320939424082278836500821
scheme: |
  Y1 = flow(a*h*f, y)
  Y2 = flow((a + b)*h*g, Y1)
  Y3 = flow((1 - 2*a - b)*h*f, Y2)
  Y4 = flow((1 - 2*a - b)*h*g, Y3)
  Y5 = flow((a + b)*h*f, Y4)
  y_next = flow(a*h*g, Y5)
