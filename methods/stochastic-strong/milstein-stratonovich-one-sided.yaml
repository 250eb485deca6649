name: Derivative-free Stratonovich Milstein method, one-sided difference
source: >-
  google-research/torchsde, torchsde/_core/methods/milstein.py (MilsteinStratonovich with grad_free)
notes: The source documents orders 1, but the mean local error is h^(3/2)/4 g1''(g1, g1).
calculus: stratonovich
order: 0.5
weak-order: 0.5
claims:
  - {order: 1, weak-order: 1, assume: [additive-noise]}
  - {order: 1, noise: 0}
scheme: |
  H = y + sqrt(h)*g1(y, t)
  y_next = y + h*g0(y, t) + dW*g1(y, t) + dW^2/(2*sqrt(h))*(g1(H, t) - g1(y, t))
