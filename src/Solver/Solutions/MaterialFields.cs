using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Solver.Solutions;

/// <summary>Stress and strain recovered within each material, so that they jump where two materials meet.</summary>
/// <param name="Split">The mesh on whose nodes the fields are given.</param>
/// <param name="Fields">The values at those nodes.</param>
/// <param name="Blended">The values at the problem's own nodes. Where materials meet they are a mean that neither has.</param>
/// <param name="CellStress">The mean stress of each cell, in the order of <see cref="NodalFields"/>.</param>
public sealed record MaterialFields(SplitMesh Split, NodalFields Fields, NodalFields Blended, double[] CellStress)
{
    /// <summary>The von Mises stress of each cell's mean stress.</summary>
    public double[] CellVonMises() => NodalFields.VonMisesOf(CellStress);
}

/// <summary>A problem's cells on nodes that no two materials share. With one material it is the problem's own mesh.</summary>
/// <param name="Mesh">The cells, which keep their numbers. So do the nodes, and their copies come after them.</param>
/// <param name="Copied">The node that each copy is of.</param>
public sealed record SplitMesh(Mesh Mesh, int[] Copied)
{
    /// <summary>The node of the problem's mesh that a node stands for.</summary>
    public int OriginalOf(int node) => node - (Mesh.Nodes.Length - Copied.Length) is >= 0 and var copy ? Copied[copy] : node;

    internal static SplitMesh Of(Problem problem)
    {
        var mesh = problem.Mesh;
        var pieces = MaterialPieces.Of(problem);
        if (pieces.Count == 1)
        {
            return new(mesh, []);
        }

        // The materials take their turns. A node goes to the first that meets it, and each later one gets a copy.
        var (nodes, copied) = ((int[])mesh.Cells.Nodes.Clone(), new List<int>());
        var (lastTurn, version) = (new int[mesh.Nodes.Length], new int[mesh.Nodes.Length]);
        for (var turn = 1; turn <= pieces.Count; turn++)
        {
            foreach (var cell in pieces[turn - 1])
            {
                foreach (ref var node in nodes.AsSpan(mesh.Cells.Starts[cell]..mesh.Cells.Starts[cell + 1]))
                {
                    if (lastTurn[node] == 0)
                    {
                        version[node] = node;
                    }
                    else if (lastTurn[node] != turn)
                    {
                        version[node] = mesh.Nodes.Length + copied.Count;
                        copied.Add(node);
                    }

                    lastTurn[node] = turn;
                    node = version[node];
                }
            }
        }

        var cells = new CellList(mesh.Cells.Types, mesh.Cells.Starts, nodes);
        return copied.Count == 0
            ? new(mesh, [])
            : new(new(mesh.Dimension, [.. mesh.Nodes, .. copied.ConvertAll(node => mesh.Nodes[node])], cells, []), [.. copied]);
    }
}
