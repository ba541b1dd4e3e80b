# u = sin(2 pi x) sin(pi y).
# expect: below(r.probes[0].u, 2e-3)
# expect: near(r.probes[1].u, 1, 0.003)
mesh: { file: per.msh, refine: 8 }
problem:
  {
    type: elliptic,
    source: "5*pi^2*sin(2*pi*x)*sin(pi*y)",
    boundary: [{ on: walls, dirichlet: 0 }, { on: left, periodic: right }],
  }
output: { probes: [[0, 0.5], [0.25, 0.5], [1, 0.5]] }
