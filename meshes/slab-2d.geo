// A 4 x 2 slab for a punch that meets it at the origin, in quadratic triangles. Mesh it with: gmsh -2 slab-2d.geo
//
//               Gamma3
//          +-------o-------+
//          |               |
//          +---------------+
//               Gamma1

Point(1) = {-2, -2, 0};
Point(2) = {2, -2, 0};
Point(3) = {2, 0, 0};
Point(4) = {-2, 0, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

// Fine under the punch.
Field[1] = MathEval;
Field[1].F = "0.02 + 0.3 * Sqrt(Max(Abs(x) - 0.2, 0)^2 + y^2)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;

Physical Curve("Gamma1", 1) = {1};
Physical Curve("Gamma3", 3) = {3};
Physical Surface("Omega", 10) = {1};
