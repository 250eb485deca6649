name: Runge-Kutta-Munthe-Kaas method RKMK4t, with the affine action
source: Coefficients from the Expint package in liiiijy/exp, expint/schemes/rkmk4t.m
notes: The claim is the classical order; Expint gives the stiff order as 1.
assume: [constant-A]
order: 4
let:
  p1: phi1(h*A)
  q1: phi1(h/2*A)
  Z: h*A
stages:
  - c: 0
  - c: 1/2
    y: exp(h/2*A)
    g0: [h/2*q1]
  - c: 1/2
    y: exp(h/2*A)
    g0: [h/8*Z*q1, h/2*q1*(I - Z/4)]
  - c: 1
    y: exp(h*A)
    g0: [0, 0, h*p1]
update:
  y: exp(h*A)
  g0: [h/6*p1*(I + Z/2), h/3*p1, h/3*p1, h/6*p1*(I - Z/2)]
