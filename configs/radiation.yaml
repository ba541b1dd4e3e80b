# A heated plate whose conductivity rises with its temperature, and which radiates from its top
mesh:
  box: [[0, 2], [0, 1]]
  cells: [16, 8]
  refine: 16
problem:
  type: elliptic
  diffusion: 1 + u/2
  source: 40*exp(-10*((x - 1)^2 + (y - 0.5)^2))
  boundary:
    - { on: bottom, dirichlet: 1 }
    - { on: top, neumann: 1 - u^4 }
output:
  fluxes: { radiated: top, conducted: bottom }
