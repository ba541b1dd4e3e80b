# A thin plate in a channel; the pressure jumps across it. FreeFEM, with the plate as a hole, gives a drag of 49.6.
# This mesh, cut along the plate, gives 46.2.
# expect: near(r.forces.plate[0], 49.6, 0.08)
mesh: { file: baffle.msh, refine: 2 }
problem:
  {
    type: stokes,
    boundary:
      [
        { on: all, velocity: 0 },
        { on: plate, velocity: 0 },
        { on: inlet, velocity: [6*y*(1-y), 0] },
        { on: outlet, outflow: true },
      ],
  }
output: { forces: { plate: plate }, fluxes: { out: outlet }, probes: [[0, 0.5], [1.4, 0.5], [1.6, 0.5]] }
