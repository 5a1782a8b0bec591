// An eighth of a ball of radius 10 that touches the floor z = 0 at the origin, with cells of uniform size.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 10, 10, -Pi / 2, 0, Pi / 2};
Mesh.MeshSizeMin = 2.5; Mesh.MeshSizeMax = 2.5;
Physical Surface("skin") = {1};
Physical Volume("ball") = {1};
