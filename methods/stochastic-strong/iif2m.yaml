name: IIF2M, an implicit integrating factor method
source: SciML/StochasticDiffEq.jl 6.100.0, src/perform_step/iif.jl
notes: The library lists strong and weak order 2; order 2 holds only without noise.
calculus: ito
assume: [constant-A]
order: 0.5
weak-order: 1
claims:
  - {order: 1, assume: [additive-noise]}
  - {order: 2, noise: 0}
scheme: |
  y_next = exp(h*A)*(y + h/2*g0(y, t) + dW*g1(y, t)) + h/2*g0(y_next, t + h)
