name: Hochbruck-Ostermann five-stage method
source: >-
  Montanelli and Bootland (2017); coefficients from chebfun/chebfun, @expinteg/computeCoeffs.m
  (hochbruck-ostermann)
assume: [constant-A]
order: 4
let:
  p1: phi1(h*A)
  p2: phi2(h*A)
  p3: phi3(h*A)
  q1: phi1(h/2*A)
  q2: phi2(h/2*A)
  q3: phi3(h/2*A)
  a52: p2/4 - p3 + q2/2 - q3/2
  a54: q2/4 - a52
stages:
  - c: 0
  - c: 1/2
    y: exp(h/2*A)
    g0: [h/2*q1]
  - c: 1/2
    y: exp(h/2*A)
    g0: [h*(q1/2 - q2), h*q2]
  - c: 1
    y: exp(h*A)
    g0: [h*(p1 - 2*p2), h*p2, h*p2]
  - c: 1/2
    y: exp(h/2*A)
    g0: [h*(q1/2 - 2*a52 - a54), h*a52, h*a52, h*a54]
update:
  y: exp(h*A)
  g0: [h*(p1 - 3*p2 + 4*p3), 0, 0, h*(4*p3 - p2), h*(4*p2 - 8*p3)]
