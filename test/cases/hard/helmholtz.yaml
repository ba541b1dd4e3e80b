# FreeFEM and galerkin agree on the value.
# expect: near(r.probes[0].u, 0.00126037, 0.02)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 16
problem:
  type: elliptic
  reaction: -900
  source: exp(-400*((x-.4)^2+(y-.55)^2))
  boundary:
    - { on: all, dirichlet: 0 }
output:
  probes:
    - [0.3, 0.4]
    - [0.71, 0.63]
  fluxes: { all: all, left: left }
  integrals: { mean: u }
