// A 2 x 1 x 1 pad for problem P2: Gamma1 on top, Gamma2 at x = 0 and Gamma3 underneath.
// Mesh it with: gmsh -3 pad-3d.geo

SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 2, 1, 1};
MeshSize{PointsOf{Volume{1};}} = 0.3;
MeshSize{Point In BoundingBox{-1, -1, -0.1, 3, 2, 0.1}} = 0.18;

Physical Surface("Gamma1", 1) = {6};
Physical Surface("Gamma2", 2) = {1};
Physical Surface("Gamma3", 3) = {5};
Physical Volume("Omega", 10) = {1};
