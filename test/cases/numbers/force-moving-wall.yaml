# Circular Couette flow. The shear stress on the turning cylinder is 8/3.
# expect: near(r.forces.upper[0], 16/3, 0.01)
mesh: { file: halves.msh, refine: 4 }
problem: { type: stokes, boundary: [{ on: [upper, lower], velocity: [-y, x] }, { on: outer, velocity: 0 }] }
output: { forces: { upper: upper }, integrals: { stress: { formula: "p*n - 2*sym(grad(u))*n", on: upper } } }
