# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u, 0.259692, 0.003)
# expect: near(r.fluxes.all, 1, 0.002)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 16
problem:
  type: elliptic
  diffusion: (1e-6+dot(grad(u),grad(u)))^(1.00)
  source: 1
  boundary:
    - { on: all, dirichlet: 0 }
output:
  probes:
    - [0.5, 0.5]
  fluxes: { all: all, left: left }
  integrals: { mean: u }
