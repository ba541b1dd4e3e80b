# Creeping flow through a cube, by one factorisation: P2-P1, 62 thousand unknowns, of which 51 thousand are free
mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [13, 13, 13] }
problem:
  type: stokes
  viscosity: 1
  boundary:
    - { on: all, velocity: 0 }
    - { on: left, velocity: [1, 0, 0] }
    - { on: right, outflow: true }
output: { fields: false, errors: false }
