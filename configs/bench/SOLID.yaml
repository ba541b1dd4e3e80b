# The part of PART as an elastic solid under its weight, on a mesh that is already fine: P1, half a million unknowns
parameters: { mu: 400, lambda: 600 }
mesh: { file: sink.msh } # made from sink.geo with size 0.0127
problem:
  type: custom
  fields:
    u: { shape: vector, test: v }
  definitions:
    stress: 2*mu*sym(grad(u)) + lambda*div(u)*I
  residual: inner(stress, grad(v)) - dot([1, 0, -1], v)
  boundary:
    - { on: base, dirichlet: { u: [0, 0, 0] } }
output: { fields: false, errors: false }
