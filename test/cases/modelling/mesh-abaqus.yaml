# An Abaqus mesh of the unit square.
# expect: near(r.integrals.area, 1, 1e-9)
mesh: { file: two.inp, refine: 2 }
problem: { type: elliptic, source: 1, boundary: [{ on: all, dirichlet: 0 }] }
output: { integrals: { area: 1 } }
