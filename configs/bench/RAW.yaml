# The problem of PART on a mesh that is already fine, 286 thousand unknowns
mesh: { file: sink.msh, refine: 1 } # made from sink.geo with size 0.0105
problem:
  type: elliptic
  diffusion: { plate: 400, fins: 15 }
  source: 1000
  boundary:
    - { on: base, dirichlet: 0 }
output: { fields: false, errors: false }
