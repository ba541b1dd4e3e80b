# A smooth Navier–Stokes flow: Taylor–Hood on 256², 592 thousand unknowns
mesh: { box: [[0, 1], [0, 1]], cells: [32, 32], refine: 8 }
problem:
  type: navier-stokes
  viscosity: 0.1
  exact:
    u: ["10*x^2*(x - 1)^2*y*(y - 1)*(2*y - 1)", "-10*y^2*(y - 1)^2*x*(x - 1)*(2*x - 1)"]
    p: 3*x^2 + 3*y^2 - 2
  boundary:
    - { on: all, velocity: [0, 0] }
output: { fields: false, errors: false }
