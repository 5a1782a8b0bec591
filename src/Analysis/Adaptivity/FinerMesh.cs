using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Refining;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Adaptivity;

/// <summary>The mesh of the next round, with its problem.</summary>
/// <param name="Mesh">The mesh, before any cut.</param>
/// <param name="Problem">The problem on it.</param>
/// <param name="Start">The last round's displacement there; null for a history, whose end is no place to start from.</param>
internal sealed record FinerMesh(Mesh Mesh, Problem Problem, double[]? Start)
{
    /// <summary>A new node of a curved boundary lies outside the old mesh, by far less than this share of a cell.</summary>
    private const double Reach = 0.5;

    /// <summary>Improves a bisected mesh, and carries a solution over to it.</summary>
    /// <param name="refined">The bisection.</param>
    /// <param name="bisected">The problem on its mesh.</param>
    /// <param name="last">The solution on the mesh before.</param>
    /// <param name="pose">Gives the problem on a mesh.</param>
    public static FinerMesh Of(RefinedMesh refined, Problem bisected, Solution last, Func<Mesh, Problem> pose)
    {
        var mesh = Relax(refined.Mesh, bisected);
        var problem = mesh == refined.Mesh ? bisected : pose(mesh);
        if (problem.Steps is not null)
        {
            return new(mesh, problem, null);
        }

        var start = refined.Between(last.Problem.Mesh, bisected.Mesh).Interpolate(last.Displacement, mesh.Dimension);
        if (mesh != refined.Mesh)
        {
            FollowMoves(start, last, refined.Mesh, mesh);
        }

        return new(mesh, problem, start);
    }

    // A case may place materials, body forces and cuts by conditions, of which the mesh knows nothing. A material's formula may
    // jump along any line of the mesh, so with one that varies all edges stay.
    private static Mesh Relax(Mesh mesh, Problem problem)
    {
        if (problem.Materials.Any(material => material.Law.VariesInSpace || material.ThermalStrain?.VariesInSpace == true))
        {
            return mesh;
        }

        var regions = problem.Materials.Select(material => material.Cells)
            .Concat(problem.Loads.OfType<BodyForce>().Select(load => load.Cells))
            .Where(cells => cells.Length < mesh.CellCount).Select(cells => cells.ToHashSet()).ToList();
        var cuts = problem.Contacts.Where(group => group.IsCut).SelectMany(group => group.Facets).ToHashSet();
        return Relaxation.Of(mesh, (one, other) => cuts.Contains(one) || cuts.Contains(other)
            || regions.Exists(cells => cells.Contains(one.Cell) != cells.Contains(other.Cell)));
    }

    private static void FollowMoves(double[] start, Solution last, Mesh before, Mesh after)
    {
        var (coarse, locator) = (last.Problem.Mesh, new CellLocator(last.Problem.Mesh));
        var (shares, slopes) = (new double[ReferenceCell.MostNodes], new Vector3D[ReferenceCell.MostNodes]);
        for (var node = 0; node < after.Nodes.Length; node++)
        {
            if (after.Nodes[node] != before.Nodes[node] && locator.Find(after.Nodes[node], Reach) is var (cell, xi))
            {
                coarse.ShapeOf(cell).Evaluate(xi, shares, slopes);
                start.AsSpan(node * after.Dimension, after.Dimension).Clear();
                for (var a = 0; a < coarse.NodesOf(cell).Length; a++)
                {
                    NodalVector.Add(start, node, after.Dimension, shares[a] * last.DisplacementOf(coarse.NodesOf(cell)[a]));
                }
            }
        }
    }
}
