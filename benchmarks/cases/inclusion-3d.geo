// The block with a ball inside: gmsh -3 -bin -setnumber h 0.04 inclusion-3d.geo
DefineConstant[ h = 0.04 ];
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 2, 1, 1};
Sphere(2) = {1.2, 0.5, 0.5, 0.4};
BooleanFragments{ Volume{1, 2}; Delete; }{}
Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
Physical Volume("ball", 1) = {2};
Physical Volume("matrix", 5) = {3};
Physical Surface("top", 2) = Surface In BoundingBox{-1, -1, 0.99, 3, 2, 2};
Physical Surface("left", 3) = Surface In BoundingBox{-1, -1, -1, 0.01, 2, 2};
Physical Surface("bottom", 4) = Surface In BoundingBox{-1, -1, -1, 3, 2, 0.01};
