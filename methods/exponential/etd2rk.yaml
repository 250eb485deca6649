name: ETD2RK
source: >-
  Montanelli and Bootland (2017); coefficients from chebfun/chebfun, @expinteg/computeCoeffs.m
  (etdrk2)
assume: [constant-A]
order: 2
let:
  p1: phi1(h*A)
  p2: phi2(h*A)
stages:
  - c: 0
  - c: 1
    y: exp(h*A)
    g0: [h*p1]
update:
  y: exp(h*A)
  g0: [h*(p1 - p2), h*p2]
