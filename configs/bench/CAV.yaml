# The lid-driven cavity at Re 1000: Taylor–Hood on 128², 149 thousand unknowns
mesh: { box: [[0, 1], [0, 1]], cells: [32, 32], refine: 4 }
problem:
  type: navier-stokes
  viscosity: 0.001
  boundary:
    - { on: top, velocity: [1, 0] }
    - { on: rest, velocity: [0, 0] }
output: { fields: false, errors: false }
