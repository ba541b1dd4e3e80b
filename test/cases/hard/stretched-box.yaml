# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u, 2.27498, 0.001)
# expect: near(r.fluxes.in, 0.0065, 0.005)
mesh:
  box:
    - [0, 1000]
    - [0, 1]
  cells: [16, 16]
  refine: 16
problem:
  type: elliptic
  source: 1e-5*(1+y)
  boundary:
    - { on: left, dirichlet: 1 }
    - { on: right, dirichlet: 0 }
output:
  probes:
    - [300, 0.4]
  fluxes: { in: left, out: right }
  integrals: { mean: u }
