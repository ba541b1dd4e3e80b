# A huge Robin coefficient acts as dirichlet: 300, which gives the value.
# expect: near(r.probes[0].u, 317.331, 0.0005)
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 14
problem:
  type: elliptic
  diffusion: 1+0.01*u
  source: 1e5*exp(-((x-.41)^2+(y-.53)^2)/.02^2)
  boundary:
    - on: all
      robin: { coefficient: 1000000000000000.0, value: 3.0e+17 }
output:
  probes:
    - [0.41, 0.53]
  integrals: { mean: u }
