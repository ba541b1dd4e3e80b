# Poiseuille flow, driven by 10 Pa on top of one atmosphere.
# expect: near(r.fluxes.q, 3.33333e-09, 0.001)
parameters: { p0: 101325, dp: 10, L: 2e-3, H: 2e-5 }
mesh: { box: [[0, L], [0, H]], cells: [40, 4], refine: 4 }
problem:
  {
    type: stokes,
    viscosity: 1e-3,
    boundary: [{ on: [top, bottom], velocity: 0 }, { on: left, traction: -(p0+dp)*n }, { on: right, traction: -p0*n }],
  }
output: { fluxes: { q: right, i: left }, probes: [[L/2, H/2]] }
