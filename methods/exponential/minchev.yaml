name: Minchev's method
source: >-
  Montanelli and Bootland (2017); coefficients from chebfun/chebfun, @expinteg/computeCoeffs.m
  (minchev)
assume: [constant-A]
order: 4
let:
  p1: phi1(h*A)
  p2: phi2(h*A)
  p3: phi3(h*A)
  p4: phi4(h*A)
  q1: phi1(h/2*A)
  q2: phi2(h/2*A)
  a32: 2/25*q1 + 6/25*q2
  a42: 21/5*p2 - 108/5*p3
  a43: p1/20 - 33/10*p2 + 123/5*p3
  b2: -p1/10 + p2/5 - 4*p3 + 12*p4
  b3: p1/30 + 23/5*p2 - 8*p3 - 4*p4
  b4: p1/30 - 7/5*p2 + 6*p3 - 4*p4
stages:
  - c: 0
  - c: 1/2
    y: exp(h/2*A)
    g0: [h/2*q1]
  - c: 1/2
    y: exp(h/2*A)
    g0: [h*(q1/2 - a32), h*a32]
  - c: 1
    y: exp(h*A)
    g0: [h*(p1 - a42 - a43), h*a42, h*a43]
update:
  y: exp(h*A)
  g0: [h*(p1 - b2 - b3 - b4), h*b2, h*b3, h*b4]
