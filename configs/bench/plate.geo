// A unit square with a hole, in about a million triangles. The benchmark meshes it with: gmsh -2 -bin plate.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Disk(2) = {0.6, 0.55, 0, 0.15};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Mesh.MeshSizeMin = 0.00146;
Mesh.MeshSizeMax = 0.00146;
Mesh.Algorithm = 5;
