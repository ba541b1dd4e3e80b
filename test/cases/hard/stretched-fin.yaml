# The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].u, 324.355, 0.0001)
# expect: near(r.fluxes.base, -232.742, 0.002)
mesh:
  box:
    - [0, 0.1]
    - [0, 0.001]
  cells: [16, 16]
  refine: 16
problem:
  type: elliptic
  diffusion: 200
  boundary:
    - { on: left, dirichlet: 373 }
    - on: [top, bottom, right]
      robin: { coefficient: 25, value: 7325 }
output:
  probes:
    - [0.1, 0.0005]
  fluxes:
    base: left
    air: [top, bottom, right]
