name: Exponential Euler method (ETD1, Nørsett-Euler)
source: Coefficients from the Expint package in liiiijy/exp, expint/schemes/norsetteuler.m
assume: [constant-A]
order: 1
stages:
  - c: 0
update:
  y: exp(h*A)
  g0: [h*phi1(h*A)]
