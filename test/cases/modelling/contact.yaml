# A contact conductance between two layers: resistances in series.
# expect: near(r.fluxes.r, 1/(0.5 + 1/2 + 0.125), 0.0001)
mesh: { file: two.msh, refine: 4 }
problem:
  {
    type: elliptic,
    diffusion: { a: 1, b: 4 },
    boundary: [{ on: left, dirichlet: 1 }, { on: right, dirichlet: 0 }, { on: mid, contact: 2 }],
  }
output: { fluxes: { r: right } }
