# De Vahl Davis's heated cavity at Ra 1e5
mesh:
  box: [[0, 1], [0, 1]]
  cells: [16, 16]
  refine: 4
problem:
  type: natural-convection
  rayleigh: 1e5
  prandtl: 0.71
  boundary:
    - { on: all, velocity: [0, 0] }
    - { on: left, temperature: 1 }
    - { on: right, temperature: 0 }
    - { on: [bottom, top], insulated: true }
output:
  nusselt: { hot: left }
  lines:
    vertical: { from: [0.5, 0], to: [0.5, 1], points: 2001 }
    horizontal: { from: [0, 0.5], to: [1, 0.5], points: 2001 }
