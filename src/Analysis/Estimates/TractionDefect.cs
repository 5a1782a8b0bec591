using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Estimates;

/// <summary>
/// The boundary's part of the estimate. On an outer facet F the recovered stress should give the traction t of the loads and the
/// contact laws, in each direction that no support fixes. The defect d = t - σ* ν stands for a strain that fades across the cell:
///
///     η_F² = w ∫_F (d_ν / (λ + 2μ))² + 2 (|d_τ| / 2μ)²,    w = h / (3 p²),
///
/// with h the height of the cell above F, and p its order. A contact's traction jumps where materials meet, and a node
/// there shows a mean that neither has, so its facets are left out.
/// </summary>
internal sealed class TractionDefect
{
    private readonly Solution solution;
    private readonly Moduli moduli;
    private readonly Problem problem;
    private readonly Mesh mesh;
    private readonly FacetPoint point;
    private readonly CellPoint inside;

    /// <summary>For each node, a bit for each axis that a support fixes.</summary>
    private readonly byte[] fixedAxes;

    /// <summary>t at the integration points of the facets that have any, by cell and side.</summary>
    private readonly Dictionary<long, Vector3D[]> tractions = [];

    /// <summary>The contact facets that touch a border between materials, by cell and side.</summary>
    private readonly HashSet<long> atBorders = [];

    public TractionDefect(Solution solution, Moduli moduli)
    {
        (this.solution, this.moduli, problem, mesh) = (solution, moduli, solution.Problem, solution.Problem.Mesh);
        point = new(mesh, problem.Model, Integration.Mass(problem.Model));
        inside = new(mesh, problem.Model, new(type => new(type, 1)));
        fixedAxes = new byte[mesh.Nodes.Length];
        foreach (var support in problem.Supports)
        {
            var axes = (support.X is null ? 0 : 1) | (support.Y is null ? 0 : 2) | (support.Z is null ? 0 : 4);
            Array.ForEach(support.Nodes, node => fixedAxes[node] |= (byte)axes);
        }

        foreach (var load in problem.Loads)
        {
            Apply(load);
        }

        HashSet<int> borders = [.. solution.ByMaterial.Split.Copied];
        foreach (var contact in solution.Contacts)
        {
            Facet[] facets = borders.Count == 0 ? [] : [.. contact.Group.Facets, .. contact.Group.Against ?? []];
            atBorders.UnionWith(facets.Where(facet => borders.Overlaps(mesh.NodesOf(facet))).Select(KeyOf));
            Apply(contact.Group.Facets, contact.Surface);
            if (contact is { Other: { } other, Group.Against: { } against })
            {
                Apply(against, other);
            }
        }
    }

    /// <summary>Adds η_F² of each outer facet to its cell.</summary>
    public void AddTo(double[] squares)
    {
        foreach (var facet in mesh.Topology.OuterFacets)
        {
            squares[facet.Cell] += atBorders.Contains(KeyOf(facet)) ? 0 : SquareOf(facet);
        }
    }

    private static long KeyOf(Facet facet) => 8L * facet.Cell + facet.Side;

    private static double KeepFree(double component, int axes, int axis) => (axes >> axis & 1) == 0 ? component : 0;

    private double SquareOf(Facet facet)
    {
        point.Load(facet);

        // Even a single held node shares in the traction: a contact law has no point there.
        var axes = 0;
        foreach (var node in point.Nodes)
        {
            axes |= fixedAxes[node];
        }

        var (normalModulus, shearModulus) = moduli.At(facet.Cell);
        var applied = tractions.GetValueOrDefault(KeyOf(facet));
        double area = 0, integral = 0;
        for (var index = 0; index < point.PointCount; index++)
        {
            point.MoveTo(index);
            var whole = (applied?[index] ?? default) - RecoveredTraction(facet);
            var defect = new Vector3D(KeepFree(whole.X, axes, 0), KeepFree(whole.Y, axes, 1), KeepFree(whole.Z, axes, 2));
            var normal = defect.Dot(point.Normal);
            var (stretch, shear) = (normal / normalModulus, (defect - normal * point.Normal) / shearModulus);
            area += point.Weight;
            integral += point.Weight * (stretch * stretch + 2 * shear.Dot(shear));
        }

        // A facet on the axis of revolution has no area.
        var order = mesh.ShapeOf(facet.Cell).Order;
        return area > 0 ? integral * HeightAbove(facet) / (3 * order * order) : 0;
    }

    // σ* ν at the current point.
    private Vector3D RecoveredTraction(Facet facet)
    {
        var (recovered, places) = (solution.ByMaterial, mesh.SideOf(facet).Nodes);
        var nodes = recovered.Split.Mesh.NodesOf(facet.Cell);
        Tensor stress = default;
        for (var a = 0; a < places.Length; a++)
        {
            stress += point.Values[a] * Tensor.From(recovered.Fields.Stress.AsSpan(Tensor.Components * nodes[places[a]]));
        }

        var (x, y, z) = point.Normal;
        return new(
            stress.XX * x + stress.XY * y + stress.XZ * z,
            stress.XY * x + stress.YY * y + stress.YZ * z,
            stress.XZ * x + stress.YZ * y + stress.ZZ * z);
    }

    // Twice the depth of the cell's centre: the height of a box, and less for a simplex, which narrows.
    private double HeightAbove(Facet facet)
    {
        inside.Load(facet.Cell);
        inside.MoveTo(0);
        return 2 * Math.Abs((point.Position - inside.Position).Dot(point.Normal));
    }

    private void Apply(Load load)
    {
        switch (load)
        {
            case SurfaceTraction traction:
                Apply(traction.Facets, _ => traction.Density.At(point.Position, solution.Time));
                break;
            case SurfacePressure pressure:
                Apply(pressure.Facets, _ => -pressure.Pressure.At(point.Position, solution.Time) * point.Normal);
                break;
            case TotalForce total when ReferenceCell.Of(total.Elements.TypeOf(0)).Dimension == mesh.Dimension - 1:
                var facets = mesh.Topology.FacetsOf(new(mesh.Dimension - 1, 0, null) { Elements = total.Elements });
                var area = 0.0;
                Visit(facets, (_, _) => area += point.Weight);
                Apply(facets, _ => total.Total.At(default, solution.Time) / (problem.Thickness * area));
                break;
        }
    }

    private void Apply(Facet[] facets, ContactSurface surface) => Apply(facets, facet =>
    {
        Vector3D sum = default;
        for (var a = 0; a < point.Values.Length; a++)
        {
            var vertex = surface.Vertices[surface.Facets[facet][a]];
            sum += point.Values[a] * (vertex.FrictionTraction - vertex.Pressure * vertex.Point.Normal);
        }

        return sum;
    });

    private void Apply(Facet[] facets, Func<int, Vector3D> density) => Visit(facets, (facet, index) =>
    {
        if (!tractions.TryGetValue(KeyOf(facets[facet]), out var values))
        {
            tractions[KeyOf(facets[facet])] = values = new Vector3D[point.PointCount];
        }

        values[index] += density(facet);
    });

    // Calls an action with the place in the list of each facet, and with each of its points, once the cursor is there.
    private void Visit(Facet[] facets, Action<int, int> visit)
    {
        for (var facet = 0; facet < facets.Length; facet++)
        {
            point.Load(facets[facet]);
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                visit(facet, index);
            }
        }
    }
}
