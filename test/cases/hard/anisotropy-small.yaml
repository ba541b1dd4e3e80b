# The nodal interpolant of u has an H1 error of 0.0294.
# expect: below(r.errors.u.h1, 1.05*0.0294)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [8, 8]
  refine: 8
estimate: true
problem:
  type: elliptic
  diffusion:
    - [1.0e-06, 0]
    - [0, 1]
  exact: { u: sin(3*x) }
  boundary:
    - on: [left, right]
      dirichlet: exact
    - on: [top, bottom]
      neumann: 0
