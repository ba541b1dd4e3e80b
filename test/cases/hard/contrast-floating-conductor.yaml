# The values are from FreeFEM with P2.
# expect: near(r.probes[0].u, 0.644, 0.003)
# expect: near(r.fluxes.r, 1.42, 0.01)
mesh: { file: incl.msh, refine: 8 }
problem:
  {
    type: elliptic,
    diffusion: { host: 1, core: 1e9 },
    boundary: [{ on: left, dirichlet: 1 }, { on: right, dirichlet: 0 }],
  }
output: { probes: [[0.4, 0.5]], fluxes: { r: right } }
