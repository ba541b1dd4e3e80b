# A neo-Hookean rubber block, stretched and sheared by half its length, in plane strain
parameters: { E: 10, nu: 0.3 }
mesh:
  box: [[0, 1], [0, 1]]
  cells: [16, 16]
  refine: 4
element: P2
problem:
  type: custom
  fields:
    u: { shape: vector, test: v }
  coefficients:
    mu: E/(2*(1 + nu))
    lambda: E*nu/((1 + nu)*(1 - 2*nu))
  definitions:
    F: I + grad(u) # the deformation gradient
    J: det(F)
    P: mu*F + (lambda*log(J) - mu)*transpose(inv(F)) # the first Piola–Kirchhoff stress
  residual: inner(P, grad(v))
  boundary:
    - { on: left, dirichlet: { u: [0, 0] } }
    - { on: right, dirichlet: { u: [0.5, 0.5] } }
output:
  forces: { clamp: left }
  integrals:
    area: J
    energy: mu/2*(inner(F, F) - 2) - mu*log(J) + lambda/2*log(J)^2
