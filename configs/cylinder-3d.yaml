# Flow past a cylinder between four walls at Re 20: Schäfer and Turek's benchmark 3D-1Z
parameters: { H: 0.41 }
mesh:
  file: cylinder-3d.msh # made from cylinder-3d.geo
  refine: 4
  curves:
    - { on: cylinder, cylinder: { center: [0.5, 0.2, 0], axis: [0, 0, 1], radius: 0.05 } }
problem:
  type: navier-stokes
  viscosity: 0.001
  boundary:
    - { on: inlet, velocity: ["16*0.45*y*z*(H - y)*(H - z)/H^4", 0, 0] }
    - { on: outlet, outflow: true }
    - { on: [walls, cylinder], velocity: [0, 0, 0] }
output:
  forces: { cylinder: cylinder } # times 50/0.041: the coefficients of drag and lift
