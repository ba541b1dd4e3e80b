# Table 2 of Shang and Qin, "A simplified parallel two-level iterative method for simulation of incompressible
# Navier-Stokes equations": the speedup with one subdomain for each processor.
#   patchfem scale configs/studies/shang-qin-speedup.yaml --grow-subdomains --workers 1,2,4,6,8,12,16
# They report 4.85, 6.91, 9.66 and 10.44 for 2, 4, 8 and 16.
parameters: { gx: x^2*(x - 1)^2, gy: y^2*(y - 1)^2 }
mesh: { box: [[0, 1], [0, 1]], cells: [125, 125] }
problem:
  type: navier-stokes
  viscosity: 0.1
  convection: antisymmetric
  exact: { u: curl(5*gx*gy), p: 3*x^2 + 3*y^2 - 2 }
method:
  name: local-parallel
  coarseMesh: { cells: [50, 50] }
  coarseIteration: { linearisation: stokes }
  subdomains: [2, 2]
  overlap: 1
  glue: piecewise
output: { fields: false }
