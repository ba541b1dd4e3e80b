# Diffusion makes u uniform, and the small reaction fixes its level.
# expect: near(r.probes[0].u, 1.5, 0.001)
mesh:
  box:
    - [0, 1.0e-06]
    - [0, 1.0e-06]
  cells: [16, 16]
  refine: 14
problem: { type: elliptic, diffusion: 0.001, reaction: 0.01, source: 1e-2*(1+x/1e-6) }
output:
  probes:
    - [3.0e-07, 4.0e-07]
