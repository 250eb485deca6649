name: Stochastic improved Euler method A (SIEA)
source: >-
  Tocino and Vigo-Aguiar (2002), Weak second order conditions for stochastic Runge-Kutta methods;
  from SciML/StochasticDiffEq.jl 6.100.0, src/caches/srk_weak_caches.jl and
  src/perform_step/srk_weak.jl
calculus: ito
order: 1
weak-order: 2
claims:
  - {order: 2, noise: 0}
scheme: |
  F1 = g0(y, t)
  G1 = g1(y, t)
  F2 = g0(y + h*F1 + dW*G1, t + h)
  G2 = g1(y + h*F1 + sqrt(h)*G1, t + h)
  G3 = g1(y + h*F1 - sqrt(h)*G1, t + h)
  y_next = y + h/2*(F1 + F2) + dW/4*(2*G1 + G2 + G3) + (dW^2 - h)/(4*sqrt(h))*(G2 - G3)
