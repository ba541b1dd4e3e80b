# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u, 0.545443, 0.002)
# expect: near(r.fluxes.in, -1.48371, 0.003)
mesh: { file: inc.msh, refine: 12 }
problem:
  type: elliptic
  diffusion: { disc: 100000000.0, matrix: 1 }
  boundary:
    - { on: left, dirichlet: 1 }
    - { on: right, dirichlet: 0 }
output:
  probes:
    - [0.3, 0.4]
    - [0.71, 0.63]
  fluxes: { in: left, out: right }
  integrals: { mean: u }
