// A laminate of two plies, each 60 x 1.5 mm, in quadratic quadrangles. It is one body, and the plies share the curve 'seam'.
// Mesh it with: gmsh -2 laminate.geo

Point(1) = {0, 0, 0};
Extrude {60, 0, 0} {Point{1}; Layers{120};}

// Each list has the outer face, the ply, the right end and the left end.
upper[] = Extrude {0, 1.5, 0} {Curve{1}; Layers{2}; Recombine;};
lower[] = Extrude {0, -1.5, 0} {Curve{1}; Layers{2}; Recombine;};
Mesh.ElementOrder = 2;

Physical Curve("root", 1) = {upper[2], lower[2]};
Physical Curve("seam", 2) = {1};
Physical Point("upper_tip", 3) = Point In BoundingBox {-0.1, 1.4, -0.1, 0.1, 1.6, 0.1};
Physical Point("lower_tip", 4) = Point In BoundingBox {-0.1, -1.6, -0.1, 0.1, -1.4, 0.1};
Physical Surface("plies", 10) = {upper[1], lower[1]};
