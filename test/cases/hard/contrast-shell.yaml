# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u, 0.606744, 0.01)
# expect: near(r.fluxes.in, -0.535264, 0.01)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 16
problem:
  type: elliptic
  diffusion: if(abs(sqrt((x-.5)^2+(y-.5)^2)-.3)<.01,1e-6,1)
  source: if((x-.5)^2+(y-.5)^2<.04,1e-4,0)
  boundary:
    - { on: left, dirichlet: 1 }
    - { on: right, dirichlet: 0 }
output:
  probes:
    - [0.3, 0.4]
    - [0.71, 0.63]
  fluxes: { in: left, out: right }
  integrals: { mean: u }
