name: ShARK, the shifted additive-noise Runge-Kutta method
source: >-
  Foster, dos Reis and Strange, High order splitting methods for SDEs satisfying a commutativity
  condition, arXiv:2210.17543, equation (6.1); from patrick-kidger/diffrax 0.7.2,
  diffrax/_solver/shark.py and srk.py
calculus: stratonovich
noise: 2
assume: [additive-noise]
order: 1.5
weak-order: 2
claims:
  - {order: 2, noise: 0}
let:
  L[m]: J[m,0]/h - dW[m]/2    # space-time Lévy area
scheme: |
  H1 = y + sum(L[m]*g[m](y, t) for m)
  F1 = g0(H1, t)
  H2 = H1 + 5/6*(h*F1 + sum(dW[m]*g[m](y, t) for m))
  F2 = g0(H2, t + 5/6*h)
  y_next = y + h*(2/5*F1 + 3/5*F2)
    + sum(dW[m]*g[m](y, t) + (dW[m]/2 - L[m])*(g[m](y, t + h) - g[m](y, t)) for m)
