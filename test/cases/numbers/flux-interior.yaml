# Heat through the interface of a two-layer wall: resistances in series.
# expect: near(Math.abs(r.fluxes.mid), 1.6, 1e-4)
mesh: { file: two.msh, refine: 4 }
problem:
  { type: elliptic, diffusion: { a: 1, b: 4 }, boundary: [{ on: left, dirichlet: 1 }, { on: right, dirichlet: 0 }] }
output: { fluxes: { r: right, mid: mid } }
