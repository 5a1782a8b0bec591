// Quarters of two discs, of radius 10 mm above and 15 mm below, that touch at the origin. They are meshed apart in curved
// quadratic triangles, and their nodes do not match.
// Mesh it with: gmsh -2 two-rollers.geo

// Each part has its own point at the origin, and Gmsh must not merge them.
Geometry.AutoCoherence = 0;

Point(1) = {0, 0, 0};
Point(2) = {10, 10, 0};
Point(3) = {0, 10, 0};
Circle(1) = {1, 3, 2};
Line(2) = {2, 3};
Line(3) = {3, 1};
Curve Loop(1) = {1:3};
Plane Surface(1) = {1};

Point(4) = {0, 0, 0};
Point(5) = {0, -15, 0};
Point(6) = {15, -15, 0};
Line(4) = {4, 5};
Line(5) = {5, 6};
Circle(6) = {6, 5, 4};
Curve Loop(2) = {4:6};
Plane Surface(2) = {2};

// Fine where the rims come into contact, and finer on the upper one.
Field[1] = MathEval;
Field[1].F = "0.016 + 0.45 * Sqrt(Max(x - 0.3, 0)^2 + y^2)";
Field[2] = MathEval;
Field[2].F = "0.012 + 0.45 * Sqrt(Max(x - 0.3, 0)^2 + y^2)";
Field[3] = Restrict;
Field[3].InField = 2;
Field[3].CurvesList = {1};
Field[4] = Min;
Field[4].FieldsList = {1, 3};
Background Field = 4;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = 3;
Mesh.ElementOrder = 2;

Physical Curve("axis", 1) = {3, 4};
Physical Curve("base", 2) = {5};
Physical Curve("top", 3) = {2};
Physical Curve("upper_rim", 4) = {1};
Physical Curve("lower_rim", 5) = {6};
Physical Surface("upper", 10) = {1};
Physical Surface("lower", 11) = {2};
