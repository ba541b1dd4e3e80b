# NAFEMS T4. What enters must leave. The values are from FreeFEM with P2.
# expect: near(r.fluxes.cold, 10293, 0.002)
# expect: near(r.fluxes.hot, -10293, 0.002)
# expect: near(r.probes[0].u, 18.254, 0.001)
mesh:
  box:
    - [0, 0.6]
    - [0, 1]
  cells: [6, 10]
  refine: 32
problem:
  type: elliptic
  diffusion: 52
  boundary:
    - on: [right, top]
      robin: { coefficient: 750, value: 0 }
    - { on: bottom, dirichlet: 100 }
output:
  probes:
    - [0.6, 0.2]
  fluxes:
    hot: bottom
    cold: [right, top]
