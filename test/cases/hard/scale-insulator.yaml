# A conductor beside a nonlinear insulator, in which u + u^3/3 is linear.
# expect: near(r.probes[0].u, 4.965, 0.01)
# expect: near(r.fluxes.r, 4.5778e-06, 0.01)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 14
problem:
  type: elliptic
  diffusion: if(x<.25,6e7,1e-8*(1+u^2))
  boundary:
    - { on: left, dirichlet: 10 }
    - { on: right, dirichlet: 0 }
output:
  probes:
    - [0.9, 0.5]
    - [0.99, 0.5]
  fluxes: { r: right }
