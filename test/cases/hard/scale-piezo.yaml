# Piezoelectricity in SI units. The values are those of galerkin on the same mesh.
# expect: near(r.probes[0].V, 48.4412, 0.002)
# expect: near(r.fluxes.Q, 1.4924e-06, 0.005)
mesh:
  box:
    - [0, 0.02]
    - [0, 0.01]
  cells: [16, 8]
  refine: 12
problem:
  type: custom
  fields:
    u: { shape: vector, test: v }
    V: { test: w }
  definitions:
    {
      s: sym(grad(u)),
      g: grad(V),
      stress: "2*2.5e10*s+7.5e10*div(u)*I+[[-5.2*g[1],12.7*g[0]],[12.7*g[0],15.1*g[1]]]",
      D: "[2*12.7*s[0][1],-5.2*s[0][0]+15.1*s[1][1]]-6e-9*g",
    }
  residual: inner(stress,grad(v))-dot(D,grad(w))
  boundary:
    - on: left
      dirichlet:
        u: [0, 0]
    - on: bottom
      dirichlet: { V: 0 }
    - on: { where: y>0.00999 && x>0.01 }
      dirichlet: { V: 100 }
output:
  probes:
    - [0.02, 0.005]
  fluxes:
    Q: { on: bottom, field: V }
