// block-3d.geo with cells that grow a hundredfold, from h at a point of the contact to the far corners.
DefineConstant[ h = 0.002 ];
Include "block-3d.geo";
Field[1] = MathEval;
Field[1].F = Sprintf("%g * (1 + 99 * Sqrt((x - 1.5)^2 + (y - 0.5)^2 + z^2) / 1.87)", h);
Background Field = 1;
Mesh.MeshSizeMax = 100 * h;
Mesh.MeshSizeExtendFromBoundary = 0;
