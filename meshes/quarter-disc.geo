// A quarter of a disc of radius 1 that touches y = 0 at the origin, in curved quadratic triangles.
// Gamma1 is the axis x = 0, Gamma2 the cut y = 1, and Gamma3 the rim.
// Mesh it with: gmsh -2 quarter-disc.geo

Point(1) = {0, 0, 0};
Point(2) = {1, 1, 0};
Point(3) = {0, 1, 0};
Circle(1) = {1, 3, 2};
Line(2) = {2, 3};
Line(3) = {3, 1};
Curve Loop(1) = {1:3};
Plane Surface(1) = {1};

// Fine along the part of the rim that comes into contact.
Field[1] = MathEval;
Field[1].F = "0.002 + 0.4 * Sqrt(Max(x - 0.06, 0)^2 + y^2)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = 0.25;
Mesh.ElementOrder = 2;

Physical Curve("Gamma1", 1) = {3};
Physical Curve("Gamma2", 2) = {2};
Physical Curve("Gamma3", 3) = {1};
Physical Surface("Omega", 10) = {1};
