name: Lawson method from Heun's method
source: Coefficients from the Expint package in liiiijy/exp, expint/schemes/lawson2b.m
assume: [constant-A]
order: 2
stages:
  - c: 0
  - c: 1
    y: exp(h*A)
    g0: [h*exp(h*A)]
update:
  y: exp(h*A)
  g0: [h/2*exp(h*A), h/2]
