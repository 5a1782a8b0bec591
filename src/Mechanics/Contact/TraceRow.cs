using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Contact;

/// <summary>One row of the trace operator: the displacement at a contact point is Σ c_a u_a over some nodes.</summary>
internal sealed record TraceRow(int[] Nodes, double[] Coefficients)
{
    /// <summary>The row that reads the value at a point ξ of a facet.</summary>
    public static TraceRow At(Mesh mesh, Facet facet, Vector3D xi)
    {
        var nodes = mesh.NodesOf(facet);
        var values = new double[nodes.Length];
        ReferenceCell.Of(mesh.SideOf(facet).Type).Evaluate(xi, values, stackalloc Vector3D[nodes.Length]);
        return new(nodes, values);
    }

    public Vector3D Apply(double[] displacement, int dimension)
    {
        Vector3D sum = default;
        for (var a = 0; a < Nodes.Length; a++)
        {
            sum += Coefficients[a] * NodalVector.At(displacement, Nodes[a], dimension);
        }

        return sum;
    }

    /// <summary>Σ c_a x_a, for coefficients that sum to one.</summary>
    public Vector3D PositionIn(Mesh mesh)
    {
        // Offsets from the first node keep the digits of a small facet far from the origin.
        Vector3D offset = default;
        for (var a = 1; a < Nodes.Length; a++)
        {
            offset += Coefficients[a] * (mesh.Nodes[Nodes[a]] - mesh.Nodes[Nodes[0]]);
        }

        return mesh.Nodes[Nodes[0]] + offset;
    }

    /// <summary>The transpose: shares a force at the point among the nodes.</summary>
    public void Spread(Vector3D force, double[] nodalForces, int dimension)
    {
        for (var a = 0; a < Nodes.Length; a++)
        {
            NodalVector.Add(nodalForces, Nodes[a], dimension, Coefficients[a] * force);
        }
    }
}
