# A cube without one octant, with a solution that is singular at the re-entrant vertex
mesh:
  file: fichera.msh
problem:
  type: elliptic
  exact: { u: (x^2 + y^2 + z^2)^(1/8) }
adapt:
  maxUnknowns: 20000
