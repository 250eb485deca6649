name: IIF1M, an implicit integrating factor method
source: SciML/StochasticDiffEq.jl 6.100.0, src/perform_step/iif.jl
notes: The library lists strong order 1, which needs additive noise.
calculus: ito
assume: [constant-A]
order: 0.5
weak-order: 1
claims:
  - {order: 1, assume: [additive-noise]}
  - {order: 1, noise: 0}
scheme: |
  y_next = exp(h*A)*(y + dW*g1(y, t)) + h*g0(y_next, t + h)
