// Quarters of two rollers, of radius 10 and 15, that touch at the origin, with cells of uniform size.
Geometry.AutoCoherence = 0;
For k In {0:1}
  o = 10 * k; r = 10 + 5 * k; y = r * (1 - 2 * k); h = 0.1 * r;
  Point(o + 1) = {0, y, 0, h}; Point(o + 2) = {0, 0, 0, h}; Point(o + 3) = {r, y, 0, h};
  Line(o + 1) = {o + 1, o + 2}; Circle(o + 2) = {o + 2, o + 1, o + 3}; Line(o + 3) = {o + 3, o + 1};
  Curve Loop(o + 1) = {o + 1:o + 3}; Plane Surface(o + 1) = {o + 1};
EndFor
Physical Curve("symmetry") = {1, 11}; Physical Curve("top") = {3}; Physical Curve("base") = {13};
Physical Curve("upper") = {2}; Physical Curve("lower") = {12}; Physical Surface("rollers") = {1, 11};
