# Heat in a part of two materials: P1 on a Gmsh mesh that is refined 8 times, 1.1 million unknowns
mesh: { file: sink.msh, refine: 8 } # made from sink.geo with size 0.06
problem:
  type: elliptic
  diffusion: { plate: 400, fins: 15 }
  source: 1000
  boundary:
    - { on: base, dirichlet: 0 }
output: { fields: false, errors: false }
