using Hemivar.Analysis.Doubts;
using Hemivar.Analysis.Estimates;
using Hemivar.Meshes;
using Hemivar.Solver;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Adaptivity;

/// <summary>
/// Gathers from all steps of one solve what its mesh lacks. The error of a step counts against the greatest V-norm of the
/// history, and that of the last step, which is reported, against its own.
/// </summary>
/// <param name="simulation">The solve.</param>
/// <param name="depth">The points that a contact patch needs from its edge to its middle.</param>
internal sealed class RoundSurvey(Simulation simulation, int depth)
{
    /// <summary>A last step that is all but unloaded counts against this share of the greatest V-norm.</summary>
    private const double LeastShareOfLast = 0.1;

    /// <summary>The patches of a group matter in the steps in which it has this share of its greatest force.</summary>
    private const double LeastShareOfForce = 0.5;

    private readonly Mesh mesh = simulation.Problem.Mesh;
    private readonly double[] greatestSquares = new double[simulation.Problem.Mesh.CellCount];
    private readonly double[] greatestForces = new double[simulation.Problem.Contacts.Count];
    private readonly List<Shallow> patches = [];
    private readonly TrueGaps gaps = new(simulation.Problem);
    private double greatestScale, greatestError, greatestPenalty;

    /// <summary>η² of each cell, relative. Known after the last step, as is <see cref="Estimate"/>.</summary>
    public double[] Squares { get; private set; } = [];

    /// <summary>The estimate of the worst step.</summary>
    public ErrorEstimate Estimate { get; private set; } = new(0, 0);

    /// <summary>The contact patches that have too few points.</summary>
    public IEnumerable<Shallow> Unresolved =>
        patches.Where(patch => patch.Force >= LeastShareOfForce * greatestForces[patch.Group]);

    /// <summary>
    /// The facets that the other side cuts between their points in some step. That leaves no trace in the estimate.
    /// </summary>
    public HashSet<Facet> CutFacets { get; } = [];

    public void Add(Solution step)
    {
        var (error, penalty) = (MeshError.Of(step), ErrorEstimate.PenaltyError(simulation, step));
        greatestScale = Math.Max(greatestScale, error.Scale);
        greatestError = Math.Max(greatestError, error.Total);
        greatestPenalty = Math.Max(greatestPenalty, penalty ?? 0);
        for (var cell = 0; cell < greatestSquares.Length; cell++)
        {
            greatestSquares[cell] = Math.Max(greatestSquares[cell], error.Squares[cell]);
        }

        AddPatches(step);
        CutFacets.UnionWith(gaps.CutFacets(step));
        if (step.Time == step.Problem.EndTime)
        {
            var (whole, last) = (Inverse(greatestScale), Inverse(Math.Max(error.Scale, LeastShareOfLast * greatestScale)));
            Squares = [.. greatestSquares.Zip(error.Squares, (ever, now) => Math.Max(whole * whole * ever, last * last * now))];
            Estimate = new(
                Math.Max(whole * greatestError, last * error.Total),
                penalty is null ? null : Math.Max(whole * greatestPenalty, last * penalty.Value));
        }
    }

    /// <summary>
    /// The bisections that halve the cells of cut facets, and those that touch each unresolved patch unless they are small
    /// already.
    /// </summary>
    public byte[] CutsForPatches()
    {
        var cuts = new byte[mesh.CellCount];
        foreach (var facet in CutFacets)
        {
            cuts[facet.Cell] = (byte)mesh.Dimension;
        }

        foreach (var patch in Unresolved)
        {
            var sizes = Array.ConvertAll(patch.Patch.Facets, facet => mesh.DiameterOf(facet.Cell));
            var aim = Math.Exp(sizes.Average(Math.Log)) / 2;
            var nodes = patch.Patch.Facets.Concat(patch.Faced).SelectMany(mesh.NodesOf).Distinct();
            foreach (var cell in nodes.SelectMany(node => mesh.Topology.CellsAround(node).ToArray()))
            {
                var halvings = Math.Clamp(Math.Log2(mesh.DiameterOf(cell) / aim), 0, 1);
                cuts[cell] = Math.Max(cuts[cell], (byte)Math.Round(mesh.Dimension * halvings));
            }
        }

        return cuts;
    }

    private static double Inverse(double scale) => scale > 0 ? 1 / scale : 0;

    private void AddPatches(Solution step)
    {
        foreach (var (group, contact) in step.Contacts.Index())
        {
            var force = ContactPatch.NormalForce(contact);
            greatestForces[group] = Math.Max(greatestForces[group], force);
            foreach (var patch in ContactPatch.ShallowerThan(depth, step, contact))
            {
                patches.Add(new(group, force, patch, [.. contact.Group.Against?.Where(Faces) ?? []]));

                // The other surface may be so coarse that none of its nodes lies under the patch.
                bool Faces(Facet facet, int index) =>
                    contact.Other!.Facets[index].Any(vertex => contact.Other.Vertices[vertex].Status != ContactStatus.Open)
                    || (mesh.Nodes[mesh.NodesOf(facet)[0]] - patch.Place).Length < mesh.DiameterOf(facet.Cell);
            }
        }
    }

    /// <summary>A patch with too few points, with its group's force in that step, and the facets that it presses on.</summary>
    public sealed record Shallow(int Group, double Force, ContactPatch Patch, Facet[] Faced);
}
