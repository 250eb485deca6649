name: Kahan-Li sixth-order splitting
source: >-
  Coefficients from SciML/OrdinaryDiffEq.jl,
  lib/OrdinaryDiffEqSymplecticRK/src/symplectic_tableaus.jl (KahanLi6)
notes: Nine Strang steps, with neighbouring flows of f merged.
equation: dy = f(y)*dt + g(y)*dt
order: 6
let:
  w1: 0.39216144400731413927925056
  w2: 0.33259913678935943859974864
  w3: -0.70624617255763935980996482
  w4: 0.08221359629355080023149045
  w5: 0.79854399093482996339895035
scheme: |
  Y1 = flow(w1/2*h*f, y)
  Y2 = flow(w1*h*g, Y1)
  Y3 = flow((w1 + w2)/2*h*f, Y2)
  Y4 = flow(w2*h*g, Y3)
  Y5 = flow((w2 + w3)/2*h*f, Y4)
  Y6 = flow(w3*h*g, Y5)
  Y7 = flow((w3 + w4)/2*h*f, Y6)
  Y8 = flow(w4*h*g, Y7)
  Y9 = flow((w4 + w5)/2*h*f, Y8)
  Y10 = flow(w5*h*g, Y9)
  Y11 = flow((w5 + w4)/2*h*f, Y10)
  Y12 = flow(w4*h*g, Y11)
  Y13 = flow((w4 + w3)/2*h*f, Y12)
  Y14 = flow(w3*h*g, Y13)
  Y15 = flow((w3 + w2)/2*h*f, Y14)
  Y16 = flow(w2*h*g, Y15)
  Y17 = flow((w2 + w1)/2*h*f, Y16)
  Y18 = flow(w1*h*g, Y17)
  y_next = flow(w1/2*h*f, Y18)
