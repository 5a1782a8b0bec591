using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// Contact points inside the facets, from a rule that is exact for a facet's mass matrix. Each has its facet's own normal.
/// </summary>
internal static class GaussRule
{
    public static ContactRule Of(Problem problem, ContactGroup group, PerCellType<ShapeTable>? finerRule = null)
    {
        var surface = new FacetSurface(problem, group);
        var cursor = new FacetPoint(problem.Mesh, problem.Model, finerRule ?? Integration.Mass(problem.Model));
        var points = new List<RulePoint>();
        var shares = Array.ConvertAll(surface.Nodes, _ => new List<PointShare>());
        for (var facet = 0; facet < group.Facets.Length; facet++)
        {
            cursor.Load(group.Facets[facet]);
            int[] nodes = [.. cursor.Nodes];
            for (var index = 0; index < cursor.PointCount; index++)
            {
                cursor.MoveTo(index);
                for (var a = 0; a < nodes.Length; a++)
                {
                    // A quadratic N_a changes sign, and a mean needs positive weights.
                    shares[surface.Facets[facet][a]].Add(new(points.Count, cursor.Weight * Math.Abs(cursor.Values[a])));
                }

                points.Add(new(new(nodes, [.. cursor.Values]), cursor.Weight, cursor.Position, cursor.Normal));
            }
        }

        return new(surface, [.. points], shares);
    }

    /// <summary>Points inside each piece in which a facet faces one of another surface.</summary>
    public static ContactRule Between(Problem problem, ContactGroup group, Facet[] against)
    {
        var (mesh, surface) = (problem.Mesh, new FacetSurface(problem, group));
        var overlap = new SurfaceOverlap(mesh, against);
        var points = new List<RulePoint>();
        var shares = Array.ConvertAll(surface.Nodes, _ => new List<PointShare>());
        for (var facet = 0; facet < group.Facets.Length; facet++)
        {
            foreach (var piece in overlap.PiecesOf(group.Facets[facet], isPrecise: false))
            {
                foreach (var point in piece.Points)
                {
                    var own = TraceRow.At(mesh, group.Facets[facet], point.Reference);
                    var other = TraceRow.At(mesh, against[piece.Other], point.OtherReference);
                    var weight = point.Area * (problem.Model == Model.Axisymmetric ? 2 * Math.PI * point.Position.X : 1);
                    for (var a = 0; a < own.Nodes.Length; a++)
                    {
                        shares[surface.Facets[facet][a]].Add(new(points.Count, weight * Math.Abs(own.Coefficients[a])));
                    }

                    var facing = new Facing(own, other, group.IsCut ? 0 : point.Distance);
                    points.Add(RulePoint.Between(facing, weight, point.Position, point.Normal));
                }
            }
        }

        return new(surface, [.. points], shares);
    }
}
