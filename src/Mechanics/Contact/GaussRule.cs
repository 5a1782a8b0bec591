using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// Contact points inside the facets, from a rule that is exact for a facet's mass matrix. Each has its facet's own normal.
/// </summary>
internal static class GaussRule
{
    public static ContactRule Of(Problem problem, ContactGroup group)
    {
        var surface = new FacetSurface(problem.Mesh, group);
        var cursor = new FacetPoint(problem.Mesh, problem.Model, Integration.Mass(problem.Model));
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
}
