# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u, 0.589553, 0.01)
# expect: near(r.fluxes.in, -3.56062, 0.02)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 16
problem:
  type: elliptic
  diffusion: if(abs(sin(9*y+2*sin(5*x)))<0.12 && x>0.06 && x<0.93,1e8,1)
  boundary:
    - { on: left, dirichlet: 1 }
    - { on: right, dirichlet: 0 }
output:
  probes:
    - [0.3, 0.4]
    - [0.71, 0.63]
  fluxes: { in: left, out: right }
  integrals: { mean: u }
