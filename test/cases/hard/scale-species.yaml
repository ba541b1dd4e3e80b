# Reaction and heat in SI units. The values come from multiplying the small equation by 1e14.
# expect: near(r.probes[0].c, 0.000353042, 0.01)
# expect: near(r.fluxes.J, -6.2836e-11, 0.01)
mesh:
  box:
    - [0, 0.001]
    - [0, 0.001]
  cells: [16, 16]
  refine: 10
problem:
  type: custom
  fields:
    c: { test: w }
    T: { test: s }
  residual: 1e-9*dot(grad(c),grad(w))+10*c^2/(1e-3+c)*(T/300)*w+400*dot(grad(T),grad(s))-1e5*c^2*s
  initial: { c: 0.001, T: 300 }
  boundary:
    - on: left
      dirichlet: { c: 0.001, T: 300 }
    - on: right
      dirichlet: { T: 350 }
output:
  probes:
    - [2.0e-05, 0.0005]
  fluxes:
    J: { on: left, field: c }
