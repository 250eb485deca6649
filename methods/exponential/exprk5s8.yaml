name: expRK5s8
source: >-
  Montanelli and Bootland (2017); coefficients from chebfun/chebfun, @expinteg/computeCoeffs.m
  (exprk5s8)
notes: Eight stages. The name psi26 stands for c^2 phi2(c h A) at the time c of stage 6, and so on.
assume: [constant-A]
order: 5
let:
  p1: phi1(h*A)
  p2: phi2(h*A)
  p3: phi3(h*A)
  p4: phi4(h*A)
  psi12: (1/2)*phi1(h/2*A)
  psi22: (1/2)^2*phi2(h/2*A)
  psi32: (1/2)^3*phi3(h/2*A)
  psi14: (1/4)*phi1(h/4*A)
  psi24: (1/4)^2*phi2(h/4*A)
  psi16: (1/5)*phi1(h/5*A)
  psi26: (1/5)^2*phi2(h/5*A)
  psi36: (1/5)^3*phi3(h/5*A)
  psi46: (1/5)^4*phi4(h/5*A)
  psi17: (2/3)*phi1(2/3*h*A)
  psi27: (2/3)^2*phi2(2/3*h*A)
  psi37: (2/3)^3*phi3(2/3*h*A)
  psi47: (2/3)^4*phi4(2/3*h*A)
  a53: -2*psi22 + 16*psi32
  a54: 8*psi22 - 32*psi32
  a64: 8*psi26 - 32*psi36
  a65: -2*psi26 + 16*psi36
  a74: -125/162*a64
  a75: 125/1944*a64 - 4/3*psi27 + 40/3*psi37
  a76: 3125/3888*a64 + 25/3*psi27 - 100/3*psi37
  S: 5/32*a64 - 25/28*psi26 + 81/175*psi27 - 162/25*psi37 + 150/7*psi46 + 972/35*psi47 + 6*p4
  a85: -16/3*p2 + 208/3*p3 - 40*S
  a86: 250/21*p2 - 250/3*p3 + 250/7*S
  a87: 27/14*p2 - 27*p3 + 135/7*S
  b6: 125/14*p2 - 625/14*p3 + 1125/14*p4
  b7: -27/14*p2 + 162/7*p3 - 405/7*p4
  b8: p2/2 - 13/2*p3 + 45/2*p4
stages:
  - c: 0
  - c: 1/2
    y: exp(h/2*A)
    g0: [h*psi12]
  - c: 1/2
    y: exp(h/2*A)
    g0: [h*(psi12 - 2*psi22), 2*h*psi22]
  - c: 1/4
    y: exp(h/4*A)
    g0: [h*(psi14 - 2*psi24), 0, 2*h*psi24]
  - c: 1/2
    y: exp(h/2*A)
    g0: [h*(psi12 - a53 - a54), 0, h*a53, h*a54]
  - c: 1/5
    y: exp(h/5*A)
    g0: [h*(psi16 - a64 - a65), 0, 0, h*a64, h*a65]
  - c: 2/3
    y: exp(2/3*h*A)
    g0: [h*(psi17 - a74 - a75 - a76), 0, 0, h*a74, h*a75, h*a76]
  - c: 1
    y: exp(h*A)
    g0: [h*(p1 - a85 - a86 - a87), 0, 0, 0, h*a85, h*a86, h*a87]
update:
  y: exp(h*A)
  g0: [h*(p1 - b6 - b7 - b8), 0, 0, 0, 0, h*b6, h*b7, h*b8]
