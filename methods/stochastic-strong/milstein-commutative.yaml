name: Derivative-free Milstein method for commutative noise
source: >-
  Kloeden and Platen, Numerical Solution of Stochastic Differential Equations; from
  SciML/StochasticDiffEq.jl 6.100.0, src/perform_step/low_order.jl (RKMilCommute)
notes: It needs no Lévy areas.
calculus: ito
noise: 2
order: 0.5
weak-order: 1
claims:
  - {order: 1, assume: [commutative-noise]}
  - {order: 1, noise: 1}
  - {order: 1, noise: 0}
scheme: |
  H[k] = y + h*g0(y, t) + sqrt(h)*g[k](y, t)
  D[k,m] = (g[m](H[k], t) - g[m](y, t))/sqrt(h)
  y_next = y + h*g0(y, t) + sum(dW[m]*g[m](y, t) for m)
    + sum(sum(dW[k]*dW[m]/2*D[k,m] for k) for m) - h/2*sum(D[m,m] for m)
