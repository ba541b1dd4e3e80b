# An estimate follows the error, or says that it may not.
# expect: within(r.estimate.total, r.errors.u.h1, 30) || warns(/estimate/)
mesh:
  box:
    - [0, 1]
    - [0, 1]
    - [0, 1]
  cells: [4, 4, 4]
  refine: 4
estimate: true
problem:
  type: elliptic
  diffusion:
    - [1, 0, 0]
    - [0, 1, 0]
    - [0, 0, 0.0001]
  exact: { u: exp(2*z) }
  boundary:
    - { on: all, neumann: 0 }
    - on: [top, bottom]
      dirichlet: exact
