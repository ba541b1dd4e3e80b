# EV with all that a user gets: norms, errors, the error estimate, the VTU file and the report
mesh: { box: [[0, 1], [0, 1]], cells: [64, 64], refine: 32 }
problem:
  type: elliptic
  diffusion: 1 + x^2 + 3*x*y
  advection: [2*x - y^2, 3*x*y]
  exact: { u: "100*(x^2 - 2*x^3 + x^4)*(y - 3*y^2 + 2*y^3)" }
  boundary:
    - { on: all, dirichlet: 0 }
estimate: true
