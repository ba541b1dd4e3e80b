# A conductivity from a data sheet. The heat flow is its integral over the temperature.
# expect: near(r.fluxes.q, 44100, 0.002)
mesh: { box: [[0, 0.01], [0, 0.01]], cells: [8, 8], refine: 8 }
problem:
  {
    type: elliptic,
    diffusion: "interp(u, [300, 500, 900], [146, 73, 38])",
    boundary: [{ on: left, dirichlet: 900 }, { on: right, dirichlet: 300 }],
  }
output: { fluxes: { q: right } }
