# Vortices behind a cylinder, as the flow rises to Re 100 and dies down: Schäfer and Turek's benchmark 2D-3
mesh:
  file: cylinder.msh # made from cylinder.geo
  refine: 2
  curves:
    - { on: cylinder, circle: { center: [0.2, 0.2], radius: 0.05 } }
time: { end: 8, step: 0.0025 }
problem:
  type: navier-stokes
  viscosity: 0.001
  boundary:
    - { on: inlet, velocity: ["4*1.5*sin(pi*t/8)*y*(0.41 - y)/0.41^2", 0] }
    - { on: outlet, outflow: true }
    - { on: [walls, cylinder], velocity: [0, 0] }
output:
  forces: { cylinder: cylinder } # times 20: the coefficients of drag and lift
  probes: [[0.15, 0.2], [0.25, 0.2]] # the pressure before and behind
  vorticity: true
  times: { every: 0.25 }
