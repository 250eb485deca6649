name: ShOULD
source: >-
  Foster, Lyons and Oberhauser (2021), The shifted ODE method for underdamped Langevin MCMC,
  definition 7.1; from patrick-kidger/diffrax 0.7.2, diffrax/_solver/should.py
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
  C: 6*L*(phi2(Z) - 2*phi3(Z)) + 60*K*(phi2(Z) - 6*phi3(Z) + 12*phi4(Z))
scheme: |
  P = p + (L + 6*K)*G(t)
  Q = q + h/2*phi1(Z/2)*P + h/4*phi2(Z/2)*(h*F(q) + (dW - 12*K)*G(t))
  q_next = q + h*phi1(Z)*p + h^2*phi2(Z)*(F(q) + 2*F(Q))/3 + h*(dW*phi2(Z) + C)*G(t)
  p_next = exp(Z)*p + h/6*(exp(Z)*F(q) + 4*exp(Z/2)*F(Q) + F(q_next)) + (dW*phi1(Z) + Z*C)*G(t)
