using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Solver.Recovery;

/// <summary>Finds the probes in the mesh, and interpolates the nodal results of the material there.</summary>
internal sealed class Probes
{
    /// <summary>
    /// Straight facets cut the corners of a curved boundary, so a probe may lie this share of a cell's size outside.
    /// </summary>
    private const double Tolerance = 0.05;

    /// <summary>A probe within this share of a cell's size outside is on the boundary, and needs no warning.</summary>
    private const double OnBoundary = 1e-4;

    private readonly Mesh mesh;
    private readonly (Probe Probe, (int Cell, Vector3D Reference)? Place)[] probes;
    private readonly List<string> doubled = [];

    public Probes(Problem problem)
    {
        mesh = problem.Mesh;
        var locator = problem.Probes.Count == 0 ? null : new CellLocator(mesh);
        probes = [.. problem.Probes.Select(probe => (probe, locator?.Find(probe.Position, Tolerance)))];
        foreach (var (probe, place) in problem.Contacts.Any(group => group.Against is not null) ? probes : [])
        {
            if (place is var (cell, reference) && LiesOnOtherSideToo(locator!, probe, cell, reference))
            {
                doubled.Add(
                    $"The probe '{probe.Name}' lies where two surfaces meet, and reads the side towards "
                    + $"{mesh.Map(cell, mesh.ShapeOf(cell).Centroid).Position}. Move it a little into the side that you mean.");
            }
        }
    }

    public IEnumerable<ProblemMistake> Mistakes => probes.Where(entry => entry.Place is null).Select(entry => new ProblemMistake(
        entry.Probe, $"The probe '{entry.Probe.Name}' at {entry.Probe.Position} lies outside the body.",
        $"Move it into the body: the nearest node is at {mesh.Nodes.MinBy(node => (node - entry.Probe.Position).Length)}."));

    public IEnumerable<string> Warnings =>
        probes.Where(entry =>
            entry.Place is var (cell, reference) && mesh.ShapeOf(cell).DistanceOutside(reference) > OnBoundary)
        .Select(entry =>
            $"The probe '{entry.Probe.Name}' lies just outside the mesh, so its values are extrapolated from the nearest cell.")
        .Concat(doubled);

    public ProbeResult[] Read(double[] displacement, Lazy<MaterialFields> recovered) => Array.ConvertAll(probes, entry =>
    {
        var (cell, reference) = entry.Place.GetValueOrDefault();
        var shares = new ShapeTable(mesh.TypeOf(cell), [reference], [1]).ValuesAt(0);
        var nodes = mesh.NodesOf(cell);
        var ownNodes = recovered.Value.Split.Mesh.NodesOf(cell);
        var (motion, stress) = (default(Vector3D), default(Tensor));
        for (var a = 0; a < nodes.Length; a++)
        {
            motion += shares[a] * NodalVector.At(displacement, nodes[a], mesh.Dimension);
            stress += shares[a] * Tensor.From(recovered.Value.Fields.Stress.AsSpan(Tensor.Components * ownNodes[a]));
        }

        var components = new double[Tensor.Components];
        stress.CopyTo(components);
        return new ProbeResult(entry.Probe.Name, entry.Probe.Position, motion, components, stress.VonMises);
    });

    // Cells that are joined at the probe all share the node whose shape function is largest there.
    private bool LiesOnOtherSideToo(CellLocator locator, Probe probe, int cell, Vector3D reference)
    {
        var shares = new ShapeTable(mesh.TypeOf(cell), [reference], [1]).ValuesAt(0).ToArray();
        var heaviest = mesh.NodesOf(cell)[Array.IndexOf(shares, shares.Max())];
        return locator.Find(probe.Position, admits: other => !mesh.NodesOf(other).Contains(heaviest)) is not null;
    }
}
