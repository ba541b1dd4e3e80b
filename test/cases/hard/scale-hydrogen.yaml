# Heat and diffusion in SI units. The values come from multiplying the small equation by 1e16.
# expect: near(r.probes[0].c, 0.000617734, 0.01)
# expect: near(r.fluxes.J, 2.0689e-13, 0.01)
mesh:
  box:
    - [0, 0.02]
    - [0, 0.01]
  cells: [20, 10]
  refine: 12
problem:
  type: custom
  fields:
    T: { test: s }
    c: { test: w }
  residual: (120+0.02*T)*dot(grad(T),grad(s))+4e-7*exp(-4500/T)*dot(grad(c),grad(w))
  initial: { T: 500 }
  boundary:
    - on: top
      dirichlet: { T: 600 }
    - on: bottom
      dirichlet: { T: 600 }
    - on: { where: y>0.00999 && x<0.005 }
      dirichlet: { c: 0.001 }
    - on: bottom
      dirichlet: { c: 0 }
output:
  probes:
    - [0.006, 0.009]
  fluxes:
    J: { on: bottom, field: c }
