name: Friedli's method
source: >-
  Montanelli and Bootland (2017); coefficients from chebfun/chebfun, @expinteg/computeCoeffs.m
  (friedli)
assume: [constant-A]
order: 4
let:
  p1: phi1(h*A)
  p2: phi2(h*A)
  p3: phi3(h*A)
  q1: phi1(h/2*A)
  q2: phi2(h/2*A)
stages:
  - c: 0
  - c: 1/2
    y: exp(h/2*A)
    g0: [h/2*q1]
  - c: 1/2
    y: exp(h/2*A)
    g0: [h*(q1/2 - q2/2), h/2*q2]
  - c: 1
    y: exp(h*A)
    g0: [h*(p1 - 2*p2), h*(2/25*p2 - 26/25*p1), h*(26/25*p1 + 48/25*p2)]
update:
  y: exp(h*A)
  g0: [h*(p1 - 3*p2 + 4*p3), 0, h*(4*p2 - 8*p3), h*(4*p3 - p2)]
