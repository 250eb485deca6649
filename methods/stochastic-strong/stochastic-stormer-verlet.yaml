name: Stochastic Störmer-Verlet method
source: JuliaGNI/StochasticIntegrators.jl, src/tableaus/tableaus_siprk.jl
notes: The two-stage Lobatto IIIA-IIIB pair, used for drift and noise alike.
calculus: stratonovich
equation: |
  dq = f(q, p)*dt + s(q, p)*dW
  dp = F(q, p)*dt + S(q, p)*dW
order: 1
weak-order: 1
claims:
  - {order: 2, noise: 0}
scheme: |
  P = p + h/2*F(q, P) + dW/2*S(q, P)
  q_next = q + h/2*(f(q, P) + f(q_next, P)) + dW/2*(s(q, P) + s(q_next, P))
  p_next = P + h/2*F(q_next, P) + dW/2*S(q_next, P)
