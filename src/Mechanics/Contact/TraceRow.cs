using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;

namespace Hemivar.Mechanics.Contact;

/// <summary>One row of the trace operator: the displacement at a contact point is Σ c_a u_a over some nodes.</summary>
internal sealed record TraceRow(int[] Nodes, double[] Coefficients)
{
    public Vector3D Apply(double[] displacement, int dimension)
    {
        Vector3D sum = default;
        for (var a = 0; a < Nodes.Length; a++)
        {
            sum += Coefficients[a] * NodalVector.At(displacement, Nodes[a], dimension);
        }

        return sum;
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
