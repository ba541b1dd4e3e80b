# A crack in the unit disc
# The two lips have vertices of their own, and new vertices of the arc go onto the circle.
parameters:
  r: sqrt(x^2 + y^2)
  angle: atan2(y, x) + 2*pi*(y < 0)
mesh:
  file: slit-disc.msh
  curves: [{ on: arc, circle: { center: [0, 0], radius: 1 } }]
problem:
  type: elliptic
  source: 0
  exact: { u: sqrt(r)*sin(angle/2) }
adapt:
  maxUnknowns: 20000
