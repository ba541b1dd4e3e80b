# Heat conduction through two materials, on a Gmsh mesh with curved sides
mesh:
  file: heat-sink.msh # made from heat-sink.geo
  refine: 16
problem:
  type: elliptic
  diffusion: { steel: 15, copper: 400 }
  source: { copper: 5000, rest: 0 }
  boundary: # the rest is insulated
    - { on: base, dirichlet: 20 }
    - { on: channel, robin: { coefficient: 200, value: 200*5 } } # cooled by water at 5 degrees
element: P2
output:
  probes: [[0.6, 0.5], [2, 1]]
