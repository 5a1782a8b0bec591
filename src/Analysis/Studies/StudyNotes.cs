using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Analysis.Studies;

/// <summary>What can make the numbers of a study mislead.</summary>
public static class StudyNotes
{
    /// <summary>Areas that differ by less than this share are taken to be of the same part.</summary>
    private const double SameArea = 1e-4;

    /// <summary>Unit normals that differ by less than this are those of a flat face with rounded coordinates.</summary>
    private const double LeastBend = 1e-5;

    // Neighbouring facets that meet at a smaller angle than this are taken for a curve, and at a greater one for a corner.
    private static readonly double CosineOfCorner = Math.Cos(40 * Math.PI / 180);

    /// <summary>Whether ε plays a part in a problem.</summary>
    public static bool HasPenalty(Problem problem) =>
        problem.Contacts.Any(group => group.Laws.Any(law => law.Role == Role.Penalty));

    /// <summary>A note for each part of the boundary that has a different area on two meshes that are nested.</summary>
    public static IEnumerable<string> OfParts(Problem coarse, Problem fine) =>
        from pair in Parts(coarse).Zip(Parts(fine))
        let before = Area(coarse, pair.First.Facets)
        let after = Area(fine, pair.Second.Facets)
        where Math.Abs(after - before) > SameArea * after
        select $"{pair.First.Name} measures {before:G4} on the coarsest level and {after:G4} on the finest, "
            + "for its 'where' does not end on nodes. "
            + "The levels then solve different problems, which lowers the orders. Give the part a group of its own in the mesh.";

    internal static IEnumerable<string> Of(StudyPlan plan, StudyReference reference)
    {
        var finest = plan.Meshes.Given[^1];
        var isRefined = Math.Max(plan.LevelCount - 1, reference.Rung ?? 0) >= plan.Meshes.Given.Count;
        if (isRefined && !finest.IsCurved && LooksCurved(finest))
        {
            var shape = finest.Order == 2 ? "quadratic arcs" : "flat facets";
            yield return plan.Meshes.Given.Count == 1
                ? "The boundary looks curved, and refinement does not follow curved geometry: "
                    + $"all levels keep the {shape} of the coarsest mesh, "
                    + "and converge to the solution for that shape. To follow the curve, "
                    + "add 'curved: true', or make each mesh separately and give them with --meshes."
                : "The boundary looks curved, and refinement does not follow curved geometry: "
                    + $"the reference keeps the {shape} of the finest mesh. "
                    + "To follow the curve, add 'curved: true', or add a much finer mesh and use --reference-levels 0.";
        }

        if (reference is { Kind: ReferenceKind.Constrained, Failure: null } && plan.ReferenceLevels < 2
            && plan.Meshes.Given.Count == 1)
        {
            yield return "The reference is so close to the finest levels that their errors come out too small, "
                + "and the orders in h too high.";
        }

        if (!HasPenalty(plan.Problem) && plan.Paths.Any(path => path.On(finest) > 0))
        {
            yield return "No law of the case is a penalty operator, so ε changes nothing.";
        }
    }

    // One blunt corner is a polygon's; a curve has several, or bent quadratic facets.
    private static bool LooksCurved(Mesh mesh)
    {
        var normalsAt = new Dictionary<int, List<Vector3D>>();
        var blunt = new HashSet<int>();
        var point = new FacetPoint(mesh, Model.Solid, Integration.Mass(Model.Solid));
        foreach (var facet in mesh.Topology.OuterFacets)
        {
            point.Load(facet);
            point.MoveTo(0);
            var normal = point.Normal;
            point.MoveTo(point.PointCount - 1);
            if (IsBent(normal, point.Normal))
            {
                return true;
            }

            foreach (var node in point.Nodes)
            {
                normalsAt.TryAdd(node, []);
                if (normalsAt[node].Exists(other => IsBent(normal, other) && normal.Dot(other) > CosineOfCorner))
                {
                    blunt.Add(node);
                }

                normalsAt[node].Add(normal);
            }
        }

        return mesh.Topology.OuterFacets.Any(facet => mesh.NodesOf(facet).All(blunt.Contains));
    }

    private static bool IsBent(Vector3D one, Vector3D other) => (one - other).Length > LeastBend;

    private static IEnumerable<(string Name, Facet[] Facets)> Parts(Problem problem) =>
    [
        .. problem.Contacts.Select(group => ($"The contact part '{group.Name}'", group.Facets)),
        .. problem.Loads.Select((load, index) =>
            ($"The area of load {index + 1}", (load as SurfaceTraction)?.Facets ?? (load as SurfacePressure)?.Facets ?? [])),
    ];

    private static double Area(Problem problem, Facet[] facets)
    {
        var point = new FacetPoint(problem.Mesh, problem.Model, Integration.Fine);
        var area = 0.0;
        foreach (var facet in facets)
        {
            point.Load(facet);
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                area += point.Weight;
            }
        }

        return area;
    }
}
