# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u[1], -0.00450873, 0.01)
# expect: near(r.forces.clamp[1], -1000, 1e-3)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 6
element: P2
problem:
  type: custom
  fields:
    u: { shape: vector, test: v }
  coefficients:
    {
      mu: "(if(sin(13*x)*sin(11*y)>0.5,2e11,1e6))/(2*(1+0.3))",
      lam: "(if(sin(13*x)*sin(11*y)>0.5,2e11,1e6))*0.3/((1+0.3)*(1-2*0.3))",
    }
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
    - [1, 0.5]
  forces: { clamp: left }
  integrals: { energy: "inner(stress,grad(u))/2" }
