# A convection cell beside a conducting solid.
# expect: below(Math.hypot(...r.probes[0].u), 1e-9)
# expect: Math.hypot(...r.probes[1].u) > 1
# expect: near(r.fluxes.q, -r.fluxes.hot, 5e-3)
mesh: { file: two.msh, refine: 2 }
problem:
  {
    type: natural-convection,
    viscosity: 0.71,
    buoyancy: 7100,
    conductivity: { a: 1, b: 10 },
    boundary:
      [{ on: all, velocity: 0 }, { on: b, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
  }
output: { probes: [[0.75, 0.5], [0.1, 0.5]], fluxes: { q: { on: right, field: T }, hot: { on: left, field: T } } }
