# Hartmann flow: a conducting fluid in a channel across a magnetic field
parameters:
  Re: 10
  Rm: 1
  Sc: 10
  G: 0.1 # the pressure gradient
  Ha: sqrt(Re*Rm*Sc)
  B: G/Sc*(sinh(y*Ha)/sinh(Ha) - y)
  P: -G*x - Sc*B^2/2
mesh:
  box: [[0, 4], [-1, 1]]
  cells: [16, 8]
  refine: 4
problem:
  type: mhd
  viscosity: 1/Re
  magneticDiffusivity: 1/Rm
  coupling: Sc
  force: 0 # with both sources given, the exact solution only measures the errors
  magneticSource: 0
  exact: { u: [G*Re/(Ha*tanh(Ha))*(1 - cosh(y*Ha)/cosh(Ha)), 0], p: P, b: [B, 1] }
  boundary:
    - { on: [bottom, top], velocity: [0, 0] }
    - { on: [left, right], traction: -P*n }
    - { on: all, tangentialField: [0, 1] }
