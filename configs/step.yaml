# Gartling's backward-facing step at Re 800
mesh:
  box: [[0, 30], [-0.5, 0.5]]
  cells: [150, 10]
  refine: 3
problem:
  type: navier-stokes
  viscosity: 1/800
  boundary:
    - { on: left, velocity: ["max(0, 24*y*(0.5 - y))", 0] }
    - { on: right, outflow: true }
    - { on: rest, velocity: [0, 0] }
output:
  vorticity: true # on a wall, it changes sign where the flow separates or reattaches
  lines:
    floor: { from: [0, -0.5], to: [15, -0.5], points: 1501 }
    ceiling: { from: [0, 0.5], to: [15, 0.5], points: 1501 }
