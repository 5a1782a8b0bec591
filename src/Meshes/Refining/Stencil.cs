using Hemivar.Contracts;

namespace Hemivar.Meshes.Refining;

/// <summary>The shape functions that are not zero at a reference point.</summary>
internal sealed class Stencil
{
    public Stencil(ReferenceCell shape, Vector3D xi)
    {
        var values = new double[shape.NodeCount];
        shape.Evaluate(xi, values, new Vector3D[shape.NodeCount]);
        Nodes = [.. Enumerable.Range(0, values.Length).Where(node => values[node] != 0)];
        Weights = Array.ConvertAll(Nodes, node => values[node]);
    }

    public int[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>
    /// The point in a cell. It is summed from differences, so a coordinate that a whole side shares is kept to the last bit.
    /// </summary>
    public Vector3D Position(ReadOnlySpan<int> cellNodes, Vector3D[] coordinates)
    {
        var anchor = coordinates[cellNodes[Nodes[0]]];
        var offset = default(Vector3D);
        for (var index = 1; index < Nodes.Length; index++)
        {
            offset += Weights[index] * (coordinates[cellNodes[Nodes[index]]] - anchor);
        }

        return anchor + offset;
    }
}
