name: Lawson method from the classical Runge-Kutta method
source: >-
  Montanelli and Bootland (2017); coefficients from chebfun/chebfun, @expinteg/computeCoeffs.m
  (lawson4)
notes: >-
  Also known as integrating-factor RK4. The claim is the classical order; Expint gives the stiff
  order as 1.
assume: [constant-A]
order: 4
let:
  E: exp(h*A)
  E2: exp(h/2*A)
stages:
  - c: 0
  - c: 1/2
    y: exp(h/2*A)
    g0: [h/2*E2]
  - c: 1/2
    y: exp(h/2*A)
    g0: [0, h/2]
  - c: 1
    y: exp(h*A)
    g0: [0, 0, h*E2]
update:
  y: exp(h*A)
  g0: [h/6*E, h/3*E2, h/3*E2, h/6]
