# Schäfer and Turek's flow past a cylinder at Re 20, on a mesh that is already fine: P2-P1, half a million unknowns
mesh: { file: cylinder.msh } # made from ../cylinder.geo, with its sizes scaled by 0.122
problem:
  type: navier-stokes
  viscosity: 0.001
  boundary:
    - { on: inlet, velocity: ["4*0.3*y*(0.41 - y)/0.41^2", 0] }
    - { on: outlet, outflow: true }
    - { on: [walls, cylinder], velocity: [0, 0] }
output: { fields: false, errors: false }
