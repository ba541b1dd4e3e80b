# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u, 0.556349, 0.003)
# expect: near(r.fluxes.in, -1.8051, 0.01)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 16
problem:
  type: elliptic
  diffusion: if((x-.47)^2+(y-.53)^2<.09,1e6,1)
  boundary:
    - { on: left, dirichlet: 1 }
    - { on: right, dirichlet: 0 }
output:
  probes:
    - [0.3, 0.4]
    - [0.71, 0.63]
  fluxes: { in: left, out: right }
  integrals: { mean: u }
