name: Exponential midpoint rule, as series
source: Yang et al. (2022), as expanded in Arara, Debrabant and Kværnø, B-series for SDEs
calculus: stratonovich
order: 1
stages:
  - c: 1/2
    y: I + h/2*A + h^2/8*(Ȧ + A^2) + h^3/48*(Ä + 3/2*(Ȧ*A + A*Ȧ) + A^3) + ...
    g0: [h/2]
    g1: [ΔW/2]
update:
  y: I + h*A + h^2/2*(Ȧ + A^2) + h^3/6*(Ä + 3/2*(Ȧ*A + A*Ȧ) + A^3) + ...
  g0: [h*I + h^2/2*A + h^3/8*(3*Ȧ + A^2) + ...]
  g1: [ΔW*I + h*ΔW/2*A + h^2*ΔW/8*(3*Ȧ + A^2) + ...]
