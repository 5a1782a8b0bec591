// A 2 x 1 x 1 block for problem P1: Gamma1 at x = 0 and Gamma2 on top.
// Underneath, Gamma3_1 is the half with x < 1 and Gamma3_2 the other half.
// Mesh it with: gmsh -3 piston-3d.geo

below = 0.18;
above = 0.3;
Point(1) = {0, 0, 0, below};
Point(2) = {1, 0, 0, below};
Point(3) = {2, 0, 0, below};
Point(4) = {2, 0, 1, above};
Point(5) = {0, 0, 1, above};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

// The far face, the volume, and then one face for each line.
swept[] = Extrude {0, 1, 0} {Surface{1};};

Physical Surface("Gamma1", 1) = {swept[6]};
Physical Surface("Gamma2", 2) = {swept[5]};
Physical Surface("Gamma3_1", 31) = {swept[2]};
Physical Surface("Gamma3_2", 32) = {swept[3]};
Physical Volume("Omega", 10) = {swept[1]};
