// The channel of Schäfer and Turek's benchmark 3D-1Z, with a cylinder of diameter 0.1 from wall to wall.
// Mesh it with: gmsh -3 cylinder-3d.geo
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 2.5, 0.41, 0.41};
Cylinder(2) = {0.5, 0.2, 0, 0, 0, 0.41, 0.05};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };

e = 1e-3;
inlet() = Surface In BoundingBox{-e, -e, -e, e, 1, 1};
outlet() = Surface In BoundingBox{2.5 - e, -e, -e, 2.5 + e, 1, 1};
cylinder() = Surface In BoundingBox{0.45 - e, 0.15 - e, -e, 0.55 + e, 0.25 + e, 1};
walls() = Surface{:};
walls() -= {inlet(), outlet(), cylinder()};
Physical Surface("inlet", 1) = {inlet()};
Physical Surface("outlet", 2) = {outlet()};
Physical Surface("walls", 3) = {walls()};
Physical Surface("cylinder", 4) = {cylinder()};
Physical Volume("fluid", 5) = {3};

// The cells grow with the distance from the cylinder's axis.
Field[1] = MathEval;
Field[1].F = "Min(0.17, 0.015 + 0.36*Sqrt((x - 0.5)^2 + (y - 0.2)^2))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
