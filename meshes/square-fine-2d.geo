// The block of square-2d.geo, with cells of half the size. Mesh it with: gmsh -2 square-fine-2d.geo

Include "square-2d.geo";
Mesh.MeshSizeFactor = 0.5;
