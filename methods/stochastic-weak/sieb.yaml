name: Stochastic improved Euler method B (SIEB)
source: >-
  Tocino and Vigo-Aguiar (2002), Weak second order conditions for stochastic Runge-Kutta methods;
  from SciML/StochasticDiffEq.jl 6.100.0, src/caches/srk_weak_caches.jl and
  src/perform_step/srk_weak.jl
notes: >-
  The library lists weak order 2, but the weight of g1'g1 has variance 7h^2/6 in place of h^2/2.
calculus: ito
order: 0.5
weak-order: 1
claims:
  - {order: 2, noise: 0}
scheme: |
  F1 = g0(y, t)
  G1 = g1(y, t)
  F2 = g0(y + h*F1 + dW*G1, t + h)
  G2 = g1(y + 5/12*h*F1 - dW^2/(6*sqrt(h))*G1, t + 5/12*h)
  G3 = g1(y + 5/12*h*F1 + dW^2/(6*sqrt(h))*G1, t + 5/12*h)
  y_next = y + h/2*(F1 + F2) + dW/5*(3*G2 + 3*G3 - G1) + (3*h - dW^2)/(2*sqrt(h))*(G2 - G3)
