# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u, 0.0480455, 0.01)
# expect: near(r.fluxes.all, 1, 0.002)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 16
problem:
  type: elliptic
  diffusion: if(sin(23*x)*sin(19*y)>0.6,1e4,1)
  source: 1
  boundary:
    - { on: all, dirichlet: 0 }
output:
  probes:
    - [0.3, 0.4]
    - [0.71, 0.63]
  fluxes: { all: all, left: left }
  integrals: { mean: u }
