name: Stochastic symplectic Euler method
source: JuliaGNI/StochasticIntegrators.jl, src/tableaus/tableaus_siprk.jl
notes: The noise acts on the momentum and depends on the position only.
calculus: stratonovich
equation: |
  dq = f(q, p)*dt
  dp = F(q, p)*dt + G(q)*dW
order: 1
weak-order: 1
scheme: |
  q_next = q + h*f(q_next, p)
  p_next = p + h*F(q_next, p) + dW*G(q_next)
