name: Fine's fifth-order Runge-Kutta-Nyström method
source: >-
  Fine (1987); coefficients from SciML/OrdinaryDiffEq.jl, lib/OrdinaryDiffEqRKN/src/rkn_tableaus.jl
  (FineRKN5Tableau)
notes: The embedded weights are not included.
equation: |
  dq = p*dt
  dp = F(q, p, t)*dt
order: 5
scheme: |
  k1 = F(q, p, t)
  k2 = F(q + 8/39*h*p + 32/1521*h^2*k1, p + 8/39*h*k1, t + 8/39*h)
  Q3 = q + 4/13*h*p + h^2*(4/169*k1 + 4/169*k2)
  P3 = p + h*(1/13*k1 + 3/13*k2)
  k3 = F(Q3, P3, t + 4/13*h)
  Q4 = q + 5/6*h*p + h^2*(175/5184*k1 + 1625/5184*k3)
  P4 = p + h*(7385/6912*k1 - 9425/2304*k2 + 13325/3456*k3)
  k4 = F(Q4, P4, t + 5/6*h)
  Q5 = q + 43/47*h*p + h^2*(-342497279/5618900760*k1 + 6827067/46824173*k2 + 35048741/102161832*k3
    - 2201514/234120865*k4)
  P5 = p + h*(223324757/91364240*k1 - 174255393/18272848*k2 + 382840094/46824173*k3
    - 39627252/234120865*k4)
  k5 = F(Q5, P5, t + 43/47*h)
  Q6 = q + h*p + h^2*(-7079/52152*k1 + 767/2173*k2 + 14027/52152*k3 + 30/2173*k4)
  P6 = p + h*(108475/36464*k1 - 9633/848*k2 + 7624604/806183*k3 + 8100/49979*k4
    - 4568212/19446707*k5)
  k6 = F(Q6, P6, t + h)
  q_next = q + h*p + h^2*(4817/51600*k1 + 388869/1216880*k3 + 3276/23575*k4 - 1142053/22015140*k5)
  p_next = p + h*(4817/51600*k1 + 1685099/3650640*k3 + 19656/23575*k4 - 53676491/88060560*k5
    + 53/240*k6)
