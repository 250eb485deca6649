name: Ehle-Lawson method
source: >-
  Ehle and Lawson (1975); coefficients from the Expint package in liiiijy/exp,
  expint/schemes/ehlelawson.m
assume: [constant-A]
order: 2
let:
  p1: phi1(h*A)
  p2: phi2(h*A)
  p3: phi3(h*A)
  q1: phi1(h/2*A)
stages:
  - c: 0
  - c: 1/2
    y: exp(h/2*A)
    g0: [h/2*q1]
  - c: 1/2
    y: exp(h/2*A)
    g0: [0, h/2*q1]
  - c: 1
    y: exp(h*A)
    g0: [0, 0, h*p1]
update:
  y: exp(h*A)
  g0: [h*(p1 - 3*p2 + p3), h*(2*p2 - p3), h*(2*p2 - p3), h*(p3 - p2)]
