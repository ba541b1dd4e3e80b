# Convection–diffusion with constant coefficients: P1 on 2048², 4.2 million unknowns
mesh: { box: [[0, 1], [0, 1]], cells: [64, 64], refine: 32 }
problem:
  type: elliptic
  advection: [1, 1]
  exact: { u: "100*(x^2 - 2*x^3 + x^4)*(y - 3*y^2 + 2*y^3)" }
  boundary:
    - { on: all, dirichlet: 0 }
output: { fields: false, errors: false }
