// A copper rod through a steel plate, beside a cooling channel.
// Mesh it with: gmsh -2 -order 2 heat-sink.geo
size = 0.09;
Point(1) = {0, 0, 0, size}; Point(2) = {2, 0, 0, size}; Point(3) = {2, 1, 0, size}; Point(4) = {0, 1, 0, size};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4};

centres[] = {0.6, 1.4};
For k In {0:1}
  p = 10 * (k + 1);
  Point(p) = {centres[k], 0.5, 0, size};
  For q In {0:3}
    Point(p + 1 + q) = {centres[k] + 0.25 * Cos(q * Pi / 2), 0.5 + 0.25 * Sin(q * Pi / 2), 0, size};
  EndFor
  For q In {0:3}
    Circle(p + q) = {p + 1 + q, p, p + 1 + (q + 1) % 4};
  EndFor
  Curve Loop(2 + k) = {p:p + 3};
EndFor

Plane Surface(1) = {1, 2, 3};
Plane Surface(2) = {2};
Physical Curve("base", 1) = {1};
Physical Curve("channel", 2) = {20:23};
Physical Surface("steel", 3) = {1};
Physical Surface("copper", 4) = {2};
