# The lid-driven cube at Re 100, with 216 thousand unknowns
mesh:
  box: [[0, 1], [0, 1], [0, 1]]
  cells: [10, 10, 10]
  refine: 2
problem:
  type: navier-stokes
  viscosity: 0.01
  boundary:
    - { on: top, velocity: [1, 0, 0] }
    - { on: rest, velocity: [0, 0, 0] }
output:
  lines:
    vertical: { from: [0.5, 0.5, 0], to: [0.5, 0.5, 1] }
