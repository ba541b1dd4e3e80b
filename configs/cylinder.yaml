# Flow past a cylinder at Re 20: Schäfer and Turek's benchmark 2D-1
mesh:
  file: cylinder.msh # made from cylinder.geo
  refine: 4
  curves:
    - { on: cylinder, circle: { center: [0.2, 0.2], radius: 0.05 } }
problem:
  type: navier-stokes
  viscosity: 0.001
  boundary:
    - { on: inlet, velocity: ["4*0.3*y*(0.41 - y)/0.41^2", 0] }
    - { on: outlet, outflow: true }
    - { on: [walls, cylinder], velocity: [0, 0] }
output:
  forces: { cylinder: cylinder } # times 500: the coefficients of drag and lift
  probes: [[0.15, 0.2], [0.25, 0.2]] # the pressure before and behind
  vorticity: true
