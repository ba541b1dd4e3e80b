# A prescribed stretch. The values come from starting at [0.5*x, 0].
# expect: near(r.probes[0].u[1], -0.08554, 0.01)
# expect: near(r.forces.clamp[0], 422.94, 0.01)
parameters: { mu: 385, lam: 577 }
mesh:
  box:
    - [0, 1]
    - [0, 1]
  cells: [16, 16]
  refine: 6
element: P2
problem:
  type: custom
  fields:
    u: { shape: vector, test: v }
  definitions:
    {
      F: I+grad(u),
      J: "F[0][0]*F[1][1]-F[0][1]*F[1][0]",
      FiT: "[[F[1][1],-F[1][0]],[-F[0][1],F[0][0]]]/J",
      stress: mu*(F-FiT)+lam*log(J)*FiT,
    }
  residual: inner(stress,grad(v))
  boundary:
    - on: left
      dirichlet:
        u: [0, 0]
    - on: right
      dirichlet:
        u: [0.5, 0]
output:
  probes:
    - [0.5, 1]
  forces: { clamp: left }
  integrals: { energy: "inner(stress,grad(u))/2" }
