# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u, 3.27779, 0.003)
# expect: near(r.fluxes.in, 0.00180871, 0.02)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 16
problem:
  type: elliptic
  diffusion:
    - [0.0001, 0]
    - [0, 1]
  source: cos(pi*y)*100+1e-4*sin(20*x)*400
  boundary:
    - { on: left, dirichlet: 1 }
    - { on: right, dirichlet: 0 }
output:
  probes:
    - [0.3, 0.4]
    - [0.71, 0.63]
  fluxes: { in: left, out: right }
  integrals: { mean: u }
