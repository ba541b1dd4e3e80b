# The corner singularity of the L-shaped domain
# Uniform refinement converges like N^(-1/3), and adaptivity like N^(-1/2).
parameters:
  r: sqrt(x^2 + y^2)
  angle: atan2(y, x) + 2*pi*(y < 0)
mesh:
  file: l-shape.msh
problem:
  type: elliptic
  source: 0
  exact: { u: r^(2/3)*sin(2*angle/3) }
adapt:
  tolerance: 0.03
