name: ETD3RK
source: Coefficients from the Expint package in liiiijy/exp, expint/schemes/etd3rk.m
assume: [constant-A]
order: 3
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
  - c: 1
    y: exp(h*A)
    g0: [-h*p1, 2*h*p1]
update:
  y: exp(h*A)
  g0: [h*(p1 - 3*p2 + 4*p3), h*(4*p2 - 8*p3), h*(4*p3 - p2)]
