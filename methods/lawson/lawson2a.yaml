name: Lawson method from the explicit midpoint rule
source: Coefficients from the Expint package in liiiijy/exp, expint/schemes/lawson2a.m
assume: [constant-A]
order: 2
stages:
  - c: 0
  - c: 1/2
    y: exp(h/2*A)
    g0: [h/2*exp(h/2*A)]
update:
  y: exp(h*A)
  g0: [0, h*exp(h/2*A)]
