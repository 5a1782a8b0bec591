// gmsh -3 -bin -setnumber h 0.04 -setnumber height 1 block-3d.geo
DefineConstant[ h = 0.04, height = 1 ];
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 2, 1, height};
Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
Physical Volume("body", 1) = {1};
Physical Surface("top", 2) = {6};
Physical Surface("left", 3) = {1};
Physical Surface("bottom", 4) = {5};
