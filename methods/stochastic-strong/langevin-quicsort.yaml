name: QUICSORT
source: >-
  Foster and O'Kane's variant of definition 1.2 in Foster, Lyons and Oberhauser (2021), The shifted
  ODE method for underdamped Langevin MCMC; from patrick-kidger/diffrax 0.7.2,
  diffrax/_solver/quicsort.py
notes: Underdamped Langevin dynamics with friction -A0 and a constant noise vector G.
calculus: ito
equation: |
  dq = p*dt
  dp = A0*p*dt + F(q)*dt + G(t)*dW
assume: [autonomous]
order: 3
weak-order: 3
claims:
  - {order: 3, noise: 0}
let:
  L: J10/h - dW/2                         # space-time Lévy area
  K: J100/h^2 - J10/(2*h) + dW/12         # space-time-time Lévy area
  Z: h*A0
  c1: 1/2 - sqrt(3)/6
  c2: 1/2 + sqrt(3)/6
scheme: |
  P = p + (L + 6*K)*G(t)
  N = (dW - 12*K)*G(t)
  Q1 = q + c1*h*phi1(c1*Z)*P + c1^2*h*phi2(c1*Z)*N
  Q2 = q + c2*h*phi1(c2*Z)*P + c2^2*h*phi2(c2*Z)*N + h^2/3*phi1(Z/3)*F(Q1)
  q_next = q + h*phi1(Z)*P + h*phi2(Z)*N + h^2/2*(c2*phi1(c2*Z)*F(Q1) + c1*phi1(c1*Z)*F(Q2))
  p_next = exp(Z)*P + h/2*(exp(c2*Z)*F(Q1) + exp(c1*Z)*F(Q2)) + phi1(Z)*N - (L - 6*K)*G(t)
