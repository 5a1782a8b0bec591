using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>
/// The places on a contact group at which its laws are looked at: Gauss points and, with nodal quadrature, nodes.
/// </summary>
internal sealed class SurveySites
{
    private readonly List<(Vector3D Position, Vector3D Normal)> places = [];
    private readonly ContactGroup group;

    public SurveySites(Problem problem, ContactGroup group)
    {
        this.group = group;
        var seen = new HashSet<int>();
        var point = new FacetPoint(problem.Mesh, problem.Model, Integration.Mass(problem.Model));
        foreach (var facet in group.Facets)
        {
            point.Load(facet);
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                places.Add((point.Position, point.Normal));
            }

            foreach (var node in point.Nodes)
            {
                if (group.Quadrature == ContactQuadrature.Nodal && seen.Add(node))
                {
                    places.Add((problem.Mesh.Nodes[node], point.Normal));
                }
            }
        }
    }

    public int Count => places.Count;

    public ContactPoint PointAt(int site, double time) =>
        new()
        {
            Position = places[site].Position,
            Normal = Locate(group, places[site].Position, places[site].Normal, time).Normal,
            Time = time,
        };

    /// <summary>The penetration of the undeformed body.</summary>
    public double InitialPenetrationAt(int site, double time) =>
        -Locate(group, places[site].Position, places[site].Normal, time).Distance;

    // The distance to the group's obstacle and the normal ν; zero and the facet's own normal where there is no obstacle.
    private static (double Distance, Vector3D Normal) Locate(
        ContactGroup group, Vector3D position, Vector3D outward, double time) =>
        group.Obstacle?.Locate(position, time) is { } found
            ? (found.Distance, double.IsFinite(found.Normal.Length) ? found.Normal : outward)
            : (0, outward);
}
