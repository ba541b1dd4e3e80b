# Linear elasticity as a custom equation: a cantilever under an end load, in plane strain
parameters: { E: 1000, nu: 0.3 }
mesh:
  box: [[0, 10], [-0.5, 0.5]]
  cells: [40, 4]
  refine: 4
element: P2
problem:
  type: custom
  fields:
    u: { shape: vector, test: v }
  coefficients: # each may be a map from region to value
    mu: E/(2*(1 + nu))
    lambda: E*nu/((1 + nu)*(1 - 2*nu))
  definitions:
    stress: 2*mu*sym(grad(u)) + lambda*div(u)*I
  residual: inner(stress, grad(v))
  boundary:
    - { on: left, dirichlet: { u: [0, 0] } }
    - { on: right, neumann: { u: [0, -0.01] } }
output:
  probes: [[10, 0]]
  forces: { clamp: left }
  integrals: { energy: "inner(stress, grad(u))/2" }
