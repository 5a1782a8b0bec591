// A strip of 80 x 10 mm in quadrangles: Gamma1 at x = 0, Gamma2 on top and Gamma3 underneath.
// Mesh it with: gmsh -2 strip.geo

Point(1) = {0, 0, 0};
Extrude {80, 0, 0} {Point{1}; Layers{64};}

// The top, the surface, the right end and the left end.
swept[] = Extrude {0, 10, 0} {Curve{1}; Layers{8}; Recombine;};

Physical Curve("Gamma1", 1) = {Abs(swept[3])};
Physical Curve("Gamma2", 2) = {swept[0]};
Physical Curve("Gamma3", 3) = {1};
Physical Surface("Omega", 10) = {swept[1]};
