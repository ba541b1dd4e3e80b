# Convection–diffusion on the unit square, with a known solution
mesh:
  box: [[0, 1], [0, 1]]
  cells: [32, 32] # the coarse mesh
  refine: 16 # each coarse edge becomes 16 fine edges
problem:
  type: elliptic # -div(diffusion grad u) + advection . grad u + reaction u = source
  diffusion: 1
  advection: [1, 1]
  exact: { u: "100*(x^2 - 2*x^3 + x^4)*(y - 3*y^2 + 2*y^3)" } # gives the source and the errors
  boundary:
    - { on: all, dirichlet: 0 }
element: P1
output:
  probes: [[0.5, 0.25]]
