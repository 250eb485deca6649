name: ETD2CF3
source: >-
  After Celledoni, Marthinsen and Owren; coefficients from the Expint package in liiiijy/exp,
  expint/schemes/etd2cf3.m
notes: The second stage takes phi1 at its own time, h/3; the source file takes it at h/2.
assume: [constant-A]
order: 3
let:
  p1: phi1(h*A)
  p2: phi2(h*A)
  p3: phi3(h*A)
  r1: phi1(2/3*h*A)
  r2: phi2(2/3*h*A)
stages:
  - c: 0
  - c: 1/3
    y: exp(h/3*A)
    g0: [h/3*phi1(h/3*A)]
  - c: 2/3
    y: exp(2/3*h*A)
    g0: [h*(2/3*r1 - 4/3*r2), 4/3*h*r2]
update:
  y: exp(h*A)
  g0: [h*(p1 - 9/2*p2 + 9*p3), h*(6*p2 - 18*p3), h*(9*p3 - 3/2*p2)]
