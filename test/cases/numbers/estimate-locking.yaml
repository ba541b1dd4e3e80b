# P1 locks in a nearly incompressible solid, and the estimate must not hide it.
# expect: within(r.estimate.total, r.errors.u.h1, 30) || warns(/estimate/)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [8, 8]
  refine: 4
estimate: true
problem:
  type: custom
  fields:
    u: { shape: vector, test: v }
  coefficients: { mu: (1)/(2*(1+0.49999)), lam: (1)*0.49999/((1+0.49999)*(1-2*0.49999)) }
  definitions: { stress: 2*mu*sym(grad(u))+lam*div(u)*I }
  residual: inner(stress,grad(v))
  boundary: []
  exact:
    u: [sin(pi*x)^2*sin(2*pi*y), -sin(2*pi*x)*sin(pi*y)^2]
