name: ETD5RKF, an exponential form of Fehlberg's fifth-order method
source: Coefficients from the Expint package in liiiijy/exp, expint/schemes/etd5rkf.m
assume: [constant-A]
order: 5
let:
  p1: phi1(h*A)
  p2: phi2(h*A)
  p3: phi3(h*A)
  r2: phi2(3/5*h*A)
stages:
  - c: 0
  - c: 2/9
    y: exp(2/9*h*A)
    g0: [h*(-2/3*p2 + 10/9*r2)]
  - c: 1/3
    y: exp(h/3*A)
    g0: [h*(569/11544*p2 + 1355/11544*r2), h*(-831/3848*p2 + 2755/3848*r2)]
  - c: 3/4
    y: exp(3/4*h*A)
    g0:
      - h*(-77157/61568*p2 + 143535/61568*r2)
      - h*(587979/61568*p2 - 821745/61568*r2)
      - h*(-405/64*p2 + 675/64*r2)
  - c: 1
    y: exp(h*A)
    g0:
      - h*(655263/7696*p2 - 2031205/23088*r2)
      - h*(-1148769/7696*p2 + 1252665/7696*r2)
      - h*(1593/40*p2 - 405/8*r2)
      - h*(144/5*p2 - 80/3*r2)
  - c: 5/6
    y: exp(5/6*h*A)
    g0:
      - h*(-2212835/277056*p2 + 6888625/831168*r2)
      - h*(477285/30784*p2 - 496525/30784*r2)
      - h*(-39/16*p2 + 65/16*r2)
      - h*(-4/9*p2 + 20/27*r2)
      - h*(-185/96*p2 + 575/288*r2)
update:
  y: exp(h*A)
  g0:
    - h*(47/150*p1 - 188/75*p2 + 94/15*p3)
    - 0
    - h*(-43/25*p1 + 132/5*p2 - 66*p3)
    - h*(4124/75*p1 - 6152/15*p2 + 2704/3*p3)
    - h*(189/10*p1 - 662/5*p2 + 284*p3)
    - h*(-1787/25*p1 + 12966/25*p2 - 5628/5*p3)
