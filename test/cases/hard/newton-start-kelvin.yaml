# A plate radiates to 300 K what it receives.
# expect: near(r.probes[0].u, 691.43, 0.001)
mesh: { box: [[0, 0.1], [0, 0.1]], cells: [8, 8], refine: 4 }
problem:
  {
    type: elliptic,
    diffusion: 20,
    boundary: [{ on: left, neumann: 1e4 }, { on: right, neumann: "5.67e-8*0.8*(300^4 - u^4)" }],
  }
output: { probes: [[0.1, 0.05]] }
