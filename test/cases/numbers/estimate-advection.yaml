# An estimate follows the error, or says that it may not.
# expect: within(r.estimate.total, r.errors.u.h1, 30) || warns(/estimate/)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [8, 8]
  refine: 8
estimate: true
problem:
  type: elliptic
  diffusion: 1.0e-06
  advection: [1, 0.5]
  supg: true
  exact: { u: sin(3*x)*cos(2*y) }
