name: Midpoint full Lawson scheme (FSL)
source: >-
  Debrabant, Kværnø and Mattsson (2021), Runge-Kutta Lawson schemes for stochastic differential
  equations; from NicolasKuiper/Stochastic-Runge-Kutta-Lawson-Schemes-for-Heston-Model,
  MidpointFSLVectorized.m
calculus: stratonovich
equation: dy = A0*y*dt + g0(y)*dt + A1*y*dW + g1(y)*dW
assume: [commuting-A]
order: 1
weak-order: 1
let:
  E: exp(h/2*A0 + dW/2*A1)
scheme: |
  N = h*g0(H) + dW*g1(H)
  H = E*y + N/2
  y_next = E^2*y + E*N
