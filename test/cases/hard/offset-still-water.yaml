# Water at rest under gravity.
# expect: near(r.probes[0].p, 0.981, 1e-06)
# expect: below(Math.hypot(...r.probes[0].u), 1e-6)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 6
problem:
  type: navier-stokes
  viscosity: 1.0e-06
  force: [0, -9.81]
  boundary:
    - on: all
      velocity: [0, 0]
output:
  probes:
    - [0.3, 0.4]
  forces: { b: bottom }
