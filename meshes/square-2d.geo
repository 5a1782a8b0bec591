// A 1 x 1 block. Mesh it with: gmsh -2 square-2d.geo
//
//            Gamma1
//          +--------+
//   Gamma2 |        | Gamma2
//          +--------+
//            Gamma3

size = 0.2;
Point(1) = {0, 0, 0, size};
Point(2) = {1, 0, 0, size};
Point(3) = {1, 1, 0, size};
Point(4) = {0, 1, 0, size};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Physical Curve("Gamma1", 1) = {3};
Physical Curve("Gamma2", 2) = {2, 4};
Physical Curve("Gamma3", 3) = {1};
Physical Surface("Omega", 10) = {1};
