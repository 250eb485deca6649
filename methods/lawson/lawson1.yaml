name: Lawson-Euler method
source: Coefficients from the Expint package in liiiijy/exp, expint/schemes/lawsoneuler.m
assume: [constant-A]
order: 1
stages:
  - c: 0
update:
  y: exp(h*A)
  g0: [h*exp(h*A)]
