# The lid-driven cavity at Re 1000
mesh:
  box: [[0, 1], [0, 1]]
  cells: [32, 32]
  refine: 4
problem:
  type: navier-stokes
  viscosity: 0.001
  boundary:
    - { on: top, velocity: [1, 0] }
    - { on: rest, velocity: [0, 0] } # the later entry wins, so the lid's corners are at rest
output:
  streamFunction: true
  vorticity: true
  integrals: { energy: "dot(u, u)/2" }
  lines:
    vertical: { from: [0.5, 0], to: [0.5, 1], points: 1001 }
    horizontal: { from: [0, 0.5], to: [1, 0.5], points: 1001 }
