name: Exponential midpoint rule
source: Yang et al. (2022), as printed in Arara, Debrabant and Kværnø, B-series for SDEs
calculus: stratonovich
order: 1
let:
  E: exp(int(A, t + h/2, t + h))
stages:
  - c: 1/2
    y: exp(int(A, t, t + h/2))
    g0: [h/2]
    g1: [ΔW/2]
update:
  y: exp(int(A, t, t + h))
  g0: [h*E]
  g1: [ΔW*E]
