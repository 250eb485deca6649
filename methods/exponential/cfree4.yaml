name: Commutator-free Lie group method CFREE4, with the affine action
source: Coefficients from the Expint package in liiiijy/exp, expint/schemes/cfree4.m
notes: The claim is the classical order; Expint gives the stiff order as 2.
assume: [constant-A]
order: 4
let:
  p1: phi1(h*A)
  q1: phi1(h/2*A)
  E2: exp(h/2*A)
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
    g0: [h/2*q1*(E2 - I), 0, h*q1]
update:
  y: exp(h*A)
  g0: [h*(p1/2 - q1/3), h/3*p1, h/3*p1, h*(q1/3 - p1/6)]
