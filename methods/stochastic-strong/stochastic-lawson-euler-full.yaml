name: Euler-Maruyama full Lawson scheme (FSL)
source: >-
  Euler's method after the Lawson transformation in Arara, Debrabant and Kværnø, B-series for SDEs
  with application to exponential integrators for non-autonomous semi-linear problems, section 3
notes: >-
  The term A1*g1 comes from Itô's product rule. The paper omits it, and without it the scheme does
  not converge.
calculus: ito
equation: dy = A0*y*dt + g0(y)*dt + A1*y*dW + g1(y)*dW
assume: [commuting-A]
order: 0.5
weak-order: 1
let:
  E: exp(h*(A0 - A1^2/2) + dW*A1)
scheme: |
  y_next = E*(y + h*(g0(y) - A1*g1(y)) + dW*g1(y))
