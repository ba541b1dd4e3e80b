# Curved cells: the problem of ../heat-sink.yaml, with P2 on its second-order mesh, 780 thousand unknowns
mesh: { file: ../heat-sink.msh, refine: 24 }
element: P2
problem:
  type: elliptic
  diffusion: { steel: 15, copper: 400 }
  source: { copper: 5000, rest: 0 }
  boundary:
    - { on: base, dirichlet: 20 }
    - { on: channel, robin: { coefficient: 200, value: 200*5 } }
output: { fields: false, errors: false }
