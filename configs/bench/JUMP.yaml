# Islands that conduct a million times better, and that the mesh does not follow: P1 on 2048², 4.2 million unknowns
mesh: { box: [[0, 1], [0, 1]], cells: [64, 64], refine: 32 }
problem:
  type: elliptic
  diffusion: "if(sin(23*x)*sin(19*y) > 0.6, 1e6, 1)"
  source: 1 + y + sin(7*x)
  boundary:
    - { on: left, dirichlet: 0 }
    - { on: right, dirichlet: 0 }
output: { fields: false, errors: false }
