using Hemivar.Mechanics.Assembly;
using Hemivar.Numerics;

namespace Hemivar.Solver.Systems;

/// <summary>The body's tangent stiffness K as last assembled. A prescribed unknown keeps only its diagonal entry.</summary>
internal sealed class StiffnessMatrix(Graph graph, int dimension, bool[] isFixed)
{
    /// <summary>The unknowns of the mesh's nodes. Those of obstacles follow them.</summary>
    private int meshUnknowns = isFixed.Length;

    public BlockSparseMatrix Matrix { get; } = new(graph, dimension);

    public double[] Diagonal { get; } = new double[isFixed.Length];

    public bool IsSymmetric { get; private set; }

    /// <summary>Whether K was last assembled at zero displacement.</summary>
    public bool IsAtRest { get; private set; }

    public void Assemble(ElasticBody body, double[] displacement)
    {
        IsAtRest = false;
        IsSymmetric = body.AssembleTangent(displacement, Matrix);
        Matrix.FixUnknowns(isFixed);
        for (var unknown = 0; unknown < Diagonal.Length; unknown++)
        {
            Diagonal[unknown] = Matrix.Values[OffsetOf(unknown, unknown)];
        }

        meshUnknowns = body.Problem.Mesh.Nodes.Length * dimension;
        for (var unknown = meshUnknowns; unknown < Diagonal.Length; unknown++)
        {
            ScaleObstacle(unknown);
        }

        IsAtRest = !displacement.AsSpan().ContainsAnyExcept(0);
    }

    /// <summary>Where an entry lies in the matrix's values.</summary>
    public int OffsetOf(int row, int column) =>
        Matrix.BlockOffset(row / dimension, column / dimension) + row % dimension * dimension + column % dimension;

    /// <summary>‖ |K| |u| ‖, the size of the terms that cancel in K u.</summary>
    public double Magnitude(double[] displacement)
    {
        if (!displacement.AsSpan().ContainsAnyExcept(0))
        {
            return 0;
        }

        var terms = new double[displacement.Length];
        Matrix.MultiplyAbsolute(displacement, terms);
        for (var unknown = meshUnknowns; unknown < terms.Length; unknown++)
        {
            // An obstacle's displacement cancels in the gap at each node that it meets.
            var nodes = Matrix.Graph.NeighboursOf(unknown / dimension).Length;
            terms[unknown] = Math.Sqrt(nodes) * Diagonal[unknown] * displacement[unknown];
        }

        return Vectors.Norm(terms);
    }

    // An obstacle's node has no stiffness. It borrows that of the first node that it meets, as the size of its springs and of its
    // rounding. Only a prescribed unknown, whose equation is apart from the others, has that in the matrix too.
    private void ScaleObstacle(int unknown)
    {
        Diagonal[unknown] = Diagonal[Matrix.Graph.NeighboursOf(unknown / dimension)[0] * dimension + unknown % dimension];
        Matrix.Values[OffsetOf(unknown, unknown)] = isFixed[unknown] ? Diagonal[unknown] : 0;
    }
}
