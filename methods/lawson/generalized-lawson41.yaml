name: Generalized Lawson method GenLawson41
source: >-
  Montanelli and Bootland (2017); coefficients from chebfun/chebfun, @expinteg/computeCoeffs.m
  (genlawson41)
assume: [constant-A]
order: 4
let:
  p1: phi1(h*A)
  q1: phi1(h/2*A)
  E2: exp(h/2*A)
stages:
  - c: 0
  - c: 1/2
    y: exp(h/2*A)
    g0: [h/2*q1]
  - c: 1/2
    y: exp(h/2*A)
    g0: [h*(q1/2 - 1/2), h/2]
  - c: 1
    y: exp(h*A)
    g0: [h*(p1 - E2), 0, h*E2]
update:
  y: exp(h*A)
  g0: [h*(p1 - 2/3*E2 - 1/6), h/3*E2, h/3*E2, h/6]
