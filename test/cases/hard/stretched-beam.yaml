# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u[1], -0.000648845, 0.01)
# expect: near(r.forces.clamp[1], -5, 0.01)
mesh:
  box:
    - [0, 1]
    - [0, 0.005]
  cells: [50, 2]
  refine: 16
problem:
  type: custom
  fields:
    u: { shape: vector, test: v }
  coefficients: { mu: (2.1e11)/(2*(1+0.3)), lam: (2.1e11)*0.3/((1+0.3)*(1-2*0.3)) }
  definitions: { stress: 2*mu*sym(grad(u))+lam*div(u)*I }
  residual: inner(stress,grad(v))
  boundary:
    - on: left
      dirichlet:
        u: [0, 0]
    - on: right
      neumann:
        u: [0, -1000.0]
output:
  probes:
    - [1, 0.0025]
  forces: { clamp: left }
  integrals: { energy: "inner(stress,grad(u))/2" }
