name: Ralston's fourth-order method
source: Coefficients from SciML/DiffEqDevTools.jl, src/ode_tableaus.jl (constructRalston4)
order: 4
tableau:
  A:
    - []
    - [2/5]
    - [(-2889 + 1428*sqrt(5))/1024, (3785 - 1620*sqrt(5))/1024]
    - [(-3365 + 2094*sqrt(5))/6040, (-975 - 3046*sqrt(5))/2552, (467040 + 203968*sqrt(5))/240845]
  b: [(263 + 24*sqrt(5))/1812, (125 - 1000*sqrt(5))/3828, (3426304 + 1661952*sqrt(5))/5924787,
    (30 - 4*sqrt(5))/123]
  c: [0, 2/5, (14 - 3*sqrt(5))/16, 1]
