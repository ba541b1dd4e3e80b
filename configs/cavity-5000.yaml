# The lid-driven cavity at Re 5000, by two levels with subgrid stabilisation
mesh:
  box: [[0, 1], [0, 1]]
  cells: [64, 64]
  refine: 2
problem:
  type: navier-stokes
  viscosity: 1/5000
  convection: skew
  subgridViscosity: 0.1*h^2
  boundary:
    - { on: top, velocity: [1, 0] }
    - { on: rest, velocity: [0, 0] }
method:
  name: multilevel
  steps: [newton, newton]
output:
  streamFunction: true
