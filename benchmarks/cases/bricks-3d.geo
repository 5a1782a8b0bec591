// block-3d.geo in hexahedra: gmsh -3 -bin -setnumber n 43 bricks-3d.geo
DefineConstant[ n = 20 ];
Include "block-3d.geo";
Transfinite Curve{1:8} = n + 1;
Transfinite Curve{9:12} = 2 * n + 1;
Transfinite Surface{:};
Recombine Surface{:};
Transfinite Volume{1};
