# The mesh declares periodic sides, and the config says nothing of them.
# expect: warns(/periodic/i)
mesh: { file: per.msh, refine: 8 }
problem: { type: elliptic, source: "5*pi^2*sin(2*pi*x)*sin(pi*y)", boundary: [{ on: walls, dirichlet: 0 }] }
output: { probes: [[0, 0.5], [0.25, 0.5], [1, 0.5]] }
