name: Lawson method from Dormand-Prince 5(4) (IF45DP)
source: Whalen, Brio and Moloney (2015); coefficients from whalenpt/rkstiff, rkstiff/if45dp.py
notes: The fifth-order solution; the error estimate is not included.
assume: [constant-A]
order: 5
stages:
  - c: 0
  - c: 1/5
    y: exp(h/5*A)
    g0: [h/5*exp(h/5*A)]
  - c: 3/10
    y: exp(3/10*h*A)
    g0: [3/40*h*exp(3/10*h*A), 9/40*h*exp(h/10*A)]
  - c: 4/5
    y: exp(4/5*h*A)
    g0: [44/45*h*exp(4/5*h*A), -56/15*h*exp(3/5*h*A), 32/9*h*exp(h/2*A)]
  - c: 8/9
    y: exp(8/9*h*A)
    g0:
      - 19372/6561*h*exp(8/9*h*A)
      - -25360/2187*h*exp(31/45*h*A)
      - 64448/6561*h*exp(53/90*h*A)
      - -212/729*h*exp(4/45*h*A)
  - c: 1
    y: exp(h*A)
    g0:
      - 9017/3168*h*exp(h*A)
      - -355/33*h*exp(4/5*h*A)
      - 46732/5247*h*exp(7/10*h*A)
      - 49/176*h*exp(h/5*A)
      - -5103/18656*h*exp(h/9*A)
update:
  y: exp(h*A)
  g0:
    - 35/384*h*exp(h*A)
    - 0
    - 500/1113*h*exp(7/10*h*A)
    - 125/192*h*exp(h/5*A)
    - -2187/6784*h*exp(h/9*A)
    - 11/84*h
