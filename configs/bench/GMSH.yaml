# The problem of EV on a Gmsh mesh of a million triangles, which is not refined
mesh: { file: plate.msh } # made from plate.geo
problem:
  type: elliptic
  diffusion: 1 + x^2 + 3*x*y
  advection: [2*x - y^2, 3*x*y]
  exact: { u: "100*(x^2 - 2*x^3 + x^4)*(y - 3*y^2 + 2*y^3)" }
method: { tolerance: 1e-9 }
output: { fields: false, errors: false }
