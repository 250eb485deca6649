name: Runge-Kutta-Munthe-Kaas method RKMK2e, with the affine action
source: Coefficients from the Expint package in liiiijy/exp, expint/schemes/rkmk2e.m
assume: [constant-A]
order: 2
let:
  p1: phi1(h*A)
stages:
  - c: 0
  - c: 1
    y: exp(h*A)
    g0: [h*p1]
update:
  y: exp(h*A)
  g0: [h/2*p1, h/2*p1]
