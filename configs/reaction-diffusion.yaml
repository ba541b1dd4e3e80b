# A reaction–diffusion system as a custom equation: a and b enter from opposite sides, and react where they meet
parameters: { rate: 2000, uptake: 5 }
mesh:
  box: [[0, 1], [0, 1]]
  cells: [16, 16]
  refine: 8
problem:
  type: custom
  fields:
    a: { test: v }
    b: { test: w }
  residual: >-
    dot(grad(a), grad(v)) + rate*a*lag(b)*v
    + 0.5*dot(grad(b), grad(w)) + rate*lag(a)*b*w
  boundary:
    - { on: left, dirichlet: { a: 4*y*(1 - y) } }
    - { on: right, residual: uptake*(b - 1)*w } # b passes through a membrane
output:
  fluxes:
    a: { on: left, field: a }
    b: { on: right, field: b }
  integrals: { production: rate*a*b }
