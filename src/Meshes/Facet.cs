namespace Hemivar.Meshes;

/// <summary>One side of a cell: an edge in 2D, a face in 3D. Its normal points out of that cell.</summary>
public readonly record struct Facet(int Cell, int Side);
