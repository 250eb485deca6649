name: ALIGN
source: >-
  Foster's modification of definition 4.2 in Foster, Lyons and Oberhauser (2021), The shifted ODE
  method for underdamped Langevin MCMC; from patrick-kidger/diffrax 0.7.2, diffrax/_solver/align.py
notes: Underdamped Langevin dynamics with friction -A0 and a constant noise vector G.
calculus: ito
equation: |
  dq = p*dt
  dp = A0*p*dt + F(q)*dt + G(t)*dW
assume: [autonomous]
order: 2
weak-order: 2
claims:
  - {order: 2, noise: 0}
let:
  L: J10/h - dW/2                         # space-time Lévy area
  Z: h*A0
  C: 6*L*(phi2(Z) - 2*phi3(Z))
scheme: |
  q_next = q + h*phi1(Z)*p + h*phi2(Z)*(h*F(q) + dW*G(t)) + h*C*G(t)
  p_next = exp(Z)*p + h*(phi1(Z) - phi2(Z))*F(q) + h*phi2(Z)*F(q_next) + (dW*phi1(Z) + Z*C)*G(t)
