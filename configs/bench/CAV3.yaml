# The lid-driven cube at Re 100: Taylor–Hood on 24³, 369 thousand unknowns
mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [6, 6, 6], refine: 4 }
problem:
  type: navier-stokes
  viscosity: 0.01
  boundary:
    - { on: top, velocity: [1, 0, 0] }
    - { on: rest, velocity: [0, 0, 0] }
output: { fields: false, errors: false }
