# The heat equation on 1024² cells, in 100 steps of BDF2. The source follows from the exact solution.
mesh: { box: [[0, 1], [0, 1]], cells: [32, 32], refine: 32 }
time: { end: 1, step: 0.01 }
problem:
  type: elliptic
  exact: { u: "100*(x^2 - 2*x^3 + x^4)*(y - 3*y^2 + 2*y^3)*(2 + sin(3*t))" }
  boundary: [{ on: all, dirichlet: 0 }]
output: { fields: false, errors: false }
