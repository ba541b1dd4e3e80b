# The force on a loaded edge is its load.
# expect: near(r.forces.load[1], 1000, 1e-4) && below(r.forces.load[0], 0.1)
# expect: near(r.forces.clamp[1], -1000, 1e-3)
mesh:
  box:
    - [0, 1]
    - [0, 0.1]
  cells: [10, 2]
  refine: 2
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
    - on: top
      neumann:
        u: [0, -1000.0]
output:
  forces: { clamp: left, load: top }
