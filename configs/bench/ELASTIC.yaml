# A vector field: a clamped block that sags under its weight, P1 on 64 × 32², 212 thousand unknowns
parameters: { mu: 400, lambda: 600 }
mesh: { box: [[0, 2], [0, 1], [0, 1]], cells: [16, 8, 8], refine: 4 }
problem:
  type: custom
  fields:
    u: { shape: vector, test: v }
  definitions:
    stress: 2*mu*sym(grad(u)) + lambda*div(u)*I
  residual: inner(stress, grad(v)) - dot([0, 0, -1], v)
  boundary:
    - { on: left, dirichlet: { u: [0, 0, 0] } }
output: { fields: false, errors: false }
