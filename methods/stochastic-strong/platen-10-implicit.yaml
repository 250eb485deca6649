name: Implicit derivative-free scheme of strong order 1
source: >-
  Kloeden and Platen, Numerical Solution of Stochastic Differential Equations, p. 407; from
  bcriger/sde_solve, sde_solve/sde_solve.py
notes: The degree of implicitness is 1/2. The source codes it for a linear drift.
calculus: ito
order: 1
weak-order: 1
claims:
  - {order: 2, noise: 0}
scheme: |
  H = y + h*g0(y, t) + sqrt(h)*g1(y, t)
  y_next = y + h/2*(g0(y, t) + g0(y_next, t + h)) + dW*g1(y, t) + I11/sqrt(h)*(g1(H, t) - g1(y, t))
