name: Derivative-free Milstein method
source: >-
  Kloeden and Platen, Numerical Solution of Stochastic Differential Equations; from
  SciML/StochasticDiffEq.jl 6.100.0, src/perform_step/low_order.jl (RKMilGeneral)
notes: With one Wiener process this is Platen's explicit scheme of strong order 1.
calculus: ito
noise: 2
order: 1
weak-order: 1
claims:
  - {order: 1, noise: 0}
scheme: |
  H[k] = y + h*g0(y, t) + sqrt(h)*g[k](y, t)
  D[k,m] = (g[m](H[k], t) - g[m](y, t))/sqrt(h)
  y_next = y + h*g0(y, t) + sum(dW[m]*g[m](y, t) for m) + sum(sum(I[k,m]*D[k,m] for k) for m)
