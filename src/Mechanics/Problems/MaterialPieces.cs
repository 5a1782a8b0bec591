using System.Runtime.InteropServices;
using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>The parts of a model between which the material jumps, and the stress with it.</summary>
public static class MaterialPieces
{
    /// <summary>A formula with more values than this stands for a graded material, and not for a few layers.</summary>
    private const int MostPieces = 16;

    /// <summary>Two elastic laws that differ give different stresses at this strain, which has no symmetry.</summary>
    private static readonly SymmetricTensor TrialStrain = new(1.1e-6, 2.3e-6, 3.7e-6, 0.5e-6, 0.7e-6, 1.3e-6);

    /// <summary>The cells of each part.</summary>
    public static List<int[]> Of(Problem problem) =>
        [.. problem.Materials.SelectMany(material => PiecesOf(material, problem) ?? [material.Cells])];

    // A formula that jumps between cells, and is constant within each, makes several materials of one. Null for any other.
    private static int[][]? PiecesOf(MaterialRegion material, Problem problem)
    {
        if (!material.Law.VariesInSpace || material.Law.NeedsSteps)
        {
            return null;
        }

        var (mesh, pieces) = (problem.Mesh, new Dictionary<SymmetricTensor, List<int>>());
        foreach (var cell in material.Cells)
        {
            var centre = mesh.Map(cell, mesh.ShapeOf(cell).Centroid).Position;
            var beside = (centre + mesh.Nodes[mesh.NodesOf(cell)[0]]) / 2;
            if (StressAt(centre) is not { } stress || stress != StressAt(beside))
            {
                return null;
            }

            (CollectionsMarshal.GetValueRefOrAddDefault(pieces, stress, out _) ??= []).Add(cell);
            if (pieces.Count > MostPieces)
            {
                return null;
            }
        }

        return pieces.Count > 1 ? [.. pieces.Values.Select(cells => cells.ToArray())] : null;

        SymmetricTensor? StressAt(Vector3D position) =>
            material.Law.At(position, problem.EndTime) is Material { IsLinear: true } law and not MaterialWithMemory
                ? law.Stress(TrialStrain)
                : null;
    }
}
