# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u, 0.242445, 0.02)
mesh:
  box:
    - [-1, 1]
    - [-1, 1]
  cells: [16, 16]
  refine: 16
problem:
  type: elliptic
  diffusion: 1.0e-06
  advection: [2*y*(1-x^2), -2*x*(1-y^2)]
  supg: true
  boundary:
    - { on: all, dirichlet: 0 }
    - { on: right, dirichlet: 1 }
output:
  probes:
    - [0, 0]
    - [0.5, 0.5]
  fluxes: { hot: right }
  integrals: { mean: u }
