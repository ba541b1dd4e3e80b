# A unit source at a Physical Point: Green's function of the disc.
# expect: near(r.probes[0].u, 0.11032, 0.003)
# expect: near(r.fluxes.out, 1, 0.001)
mesh: { file: disc.msh, refine: 8, curves: [{ on: rim, circle: { center: [0, 0], radius: 1 } }] }
problem: { type: elliptic, boundary: [{ on: rim, dirichlet: 0 }, { on: well, neumann: 1 }] }
output: { probes: [[0.5, 0]], fluxes: { out: rim } }
