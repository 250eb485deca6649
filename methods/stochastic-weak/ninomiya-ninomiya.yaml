name: Ninomiya-Ninomiya method
source: >-
  Ninomiya and Ninomiya (2009), A new weak approximation scheme of stochastic differential equations
  by using the Runge-Kutta method; from unirt/SDE_WA, sde_wa_nn.c
notes: The two flows are exact here. The source takes a Runge-Kutta step for each.
calculus: stratonovich
noise: 2
order: 0.5
weak-order: 2
claims:
  - {order: 1, noise: 1}
  - {order: 1, assume: [commutative-noise]}
random:
  xi[m]: normal
let:
  Z[m]: sqrt(h)/sqrt(2)*xi[m]
scheme: |
  H = flow(h/2*g0 + sum((dW[m]/2 - Z[m])*g[m] for m), y)
  y_next = flow(h/2*g0 + sum((dW[m]/2 + Z[m])*g[m] for m), H)
