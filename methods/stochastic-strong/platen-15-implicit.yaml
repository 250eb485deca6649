name: Implicit derivative-free scheme of strong order 1.5
source: bcriger/sde_solve, sde_solve/sde_solve.py (im_platen_15_step)
notes: For one Wiener process. The source codes it for a linear drift.
calculus: ito
order: 1.5
weak-order: 2
claims:
  - {order: 2, noise: 0}
scheme: |
  F = g0(y, t)
  G = g1(y, t)
  Up = y + h*F + sqrt(h)*G
  Um = y + h*F - sqrt(h)*G
  Vp = Up + sqrt(h)*g1(Up, t)
  Vm = Up - sqrt(h)*g1(Up, t)
  y_next = y + h/2*(F + g0(y_next, t + h)) + dW*G
    + (I10 - h*dW/2)/(2*sqrt(h))*(g0(Up, t) - g0(Um, t))
    + I11/(2*sqrt(h))*(g1(Up, t) - g1(Um, t))
    + I01/h*(g1(y, t + h) - G + (g1(Up, t) - 2*G + g1(Um, t))/2)
    + I111/(2*h)*(g1(Vp, t) - g1(Vm, t) - g1(Up, t) + g1(Um, t))
