# Cells a hundred times as long as they are high: P1 on 2048², 4.2 million unknowns
mesh: { box: [[0, 100], [0, 1]], cells: [64, 64], refine: 32 }
problem:
  type: elliptic
  source: 1 + y + sin(0.07*x)
  boundary:
    - { on: left, dirichlet: 0 }
    - { on: right, dirichlet: 0 }
output: { fields: false, errors: false }
