namespace Hemivar.Meshes;

/// <summary>CAD programs leave the axis of a body of revolution a little to one side of x = 0.</summary>
public static class AxisRounding
{
    /// <summary>Single precision leaves coordinates off by up to a tenth of this share of the mesh's size.</summary>
    private const double SizeShare = 1e-6;

    /// <summary>No node moves by more than this share of a cell beside the axis.</summary>
    private const double CellShare = 1e-2;

    /// <summary>The mesh with the nodes that are on the axis but for rounding put on it.</summary>
    public static Mesh Remove(Mesh mesh)
    {
        var tolerance = SizeShare * BoundingBox.Around(mesh.Nodes).Extent.Length;
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var radius = 0.0;
            foreach (var node in mesh.NodesOf(cell))
            {
                radius = Math.Max(radius, mesh.Nodes[node].X);
            }

            tolerance = Math.Min(tolerance, CellShare * radius);
        }

        var nodes = Array.ConvertAll(mesh.Nodes, node => Math.Abs(node.X) <= tolerance ? node with { X = 0 } : node);
        return new(mesh.Dimension, nodes, mesh.Cells, mesh.Groups) { Warnings = mesh.Warnings };
    }
}
