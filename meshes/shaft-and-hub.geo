// A quarter of a shaft of radius 20 mm in a hub of radius 40 mm, meshed apart in curved quadratic triangles.
// Both are drawn at the radius 20, where the rim of the shaft faces the bore of the hub, and their nodes do not match.
// Mesh it with: gmsh -2 shaft-and-hub.geo

// Each part has points and curves of its own, and Gmsh must not merge them.
Geometry.AutoCoherence = 0;

Point(1) = {0, 0, 0, 5};
Point(2) = {20, 0, 0, 2};
Point(3) = {0, 20, 0, 2};
Line(1) = {1, 2};
Circle(2) = {2, 1, 3};
Line(3) = {3, 1};
Curve Loop(1) = {1:3};
Plane Surface(1) = {1};

Point(4) = {20, 0, 0, 2.8};
Point(5) = {40, 0, 0, 5};
Point(6) = {0, 40, 0, 5};
Point(7) = {0, 20, 0, 2.8};
Line(4) = {4, 5};
Circle(5) = {5, 1, 6};
Line(6) = {6, 7};
Circle(7) = {7, 1, 4};
Curve Loop(2) = {4:7};
Plane Surface(2) = {2};

Mesh.ElementOrder = 2;

Physical Curve("horizontal", 1) = {1, 4};
Physical Curve("vertical", 2) = {3, 6};
Physical Curve("rim", 3) = {2};
Physical Curve("bore", 4) = {7};
Physical Surface("shaft", 10) = {1};
Physical Surface("hub", 11) = {2};
