# Convection–diffusion in a cube: P1 on 128³, 2.1 million unknowns
mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [16, 16, 16], refine: 8 }
problem:
  type: elliptic
  advection: [1, 1, 1]
  exact: { u: "100*(x^2 - 2*x^3 + x^4)*(y - 3*y^2 + 2*y^3)*(z^3 - z)" }
  boundary:
    - { on: all, dirichlet: 0 }
output: { fields: false, errors: false }
