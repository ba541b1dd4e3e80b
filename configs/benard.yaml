# Convection rolls in a layer that is heated from below
mesh:
  box: [[0, 5], [0, 1]]
  cells: [30, 6]
  refine: 3
problem:
  type: natural-convection
  rayleigh: 4000
  prandtl: 1
  initial: { T: 1 - y + 0.1*cos(pi*x)*sin(pi*y) } # rest is a solution too; this seeds five rolls
  boundary:
    - { on: all, velocity: [0, 0] }
    - { on: bottom, temperature: 1 }
    - { on: top, temperature: 0 }
output:
  nusselt: { floor: bottom }
  streamFunction: true
