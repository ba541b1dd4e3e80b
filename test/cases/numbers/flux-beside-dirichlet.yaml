# A prescribed flux on a side that touches prescribed values.
# expect: near(r.fluxes.heated, -1, 0.0001)
# expect: near(r.fluxes.sides, 1, 0.002)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [4, 4]
  refine: 4
problem:
  type: elliptic
  boundary:
    - { on: top, neumann: 1 }
    - on: [left, right]
      dirichlet: 0
output:
  fluxes:
    heated: top
    sides: [left, right]
    bottom: bottom
