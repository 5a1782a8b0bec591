// A 2 x 1 block for problem P1. Mesh it with: gmsh -2 piston-2d.geo
//
//               Gamma2
//          +---------------+
//   Gamma1 |               |
//          +-------+-------+
//          Gamma3_1 Gamma3_2

size = 0.18;
Point(1) = {0, 0, 0, size};
Point(2) = {1, 0, 0, size};
Point(3) = {2, 0, 0, size};
Point(4) = {2, 1, 0, size};
Point(5) = {0, 1, 0, size};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("Gamma1", 1) = {5};
Physical Curve("Gamma2", 2) = {4};
Physical Curve("Gamma3_1", 31) = {1};
Physical Curve("Gamma3_2", 32) = {2};
Physical Surface("Omega", 10) = {1};
