using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// Contact points at the vertices. A uniform pressure loads node a with ∫ N_a dS, so that is its weight.
/// On tri6 and quad8 those integrals are not positive. There each corner k is a point that sees a mean of the displacement,
/// ∫ ψ_k u dS / ∫ ψ_k dS with the linear hat function ψ_k, and has the weight ∫ ψ_k dS; the ψ_k sum to one, so the loads are
/// right again.
/// </summary>
internal sealed class NodalRule
{
    /// <summary>
    /// A node with a smaller part of a facet than this, such as one on the axis of revolution, gives it to a neighbour.
    /// </summary>
    private const double LeastShare = 1e-3;

    /// <summary>A node's share below this part of the weight is what rounding leaves of a zero.</summary>
    private const double Rounding = 1e-14;

    private readonly Mesh mesh;
    private readonly FacetSurface surface;
    private readonly FacetPoint cursor;
    private readonly PerCellType<ShapeTable> hats =
        new(type => new(ReferenceCell.Of(type).LinearType, Integration.Fine[type].Points, Integration.Fine[type].Weights));

    private readonly Gathered[] vertices;

    private NodalRule(Problem problem, ContactGroup group)
    {
        (mesh, surface) = (problem.Mesh, new(problem, group));
        cursor = new(mesh, problem.Model, Integration.Fine);
        vertices = Array.ConvertAll(surface.Nodes, _ => new Gathered());
    }

    public static ContactRule Of(Problem problem, ContactGroup group)
    {
        var rule = new NodalRule(problem, group);
        for (var facet = 0; facet < group.Facets.Length; facet++)
        {
            rule.cursor.Load(group.Facets[facet]);
            if (rule.cursor.Type is CellType.Tri6 or CellType.Quad8)
            {
                rule.AddMeans(rule.surface.Facets[facet]);
            }
            else
            {
                rule.AddNodes(rule.surface.Facets[facet]);
            }
        }

        return rule.Finish();
    }

    private void AddNodes(int[] facet)
    {
        Span<double> shares = stackalloc double[facet.Length];
        Span<Vector3D> areas = stackalloc Vector3D[facet.Length];
        var total = 0.0;
        for (var index = 0; index < cursor.PointCount; index++)
        {
            cursor.MoveTo(index);
            total += cursor.Weight;
            for (var a = 0; a < facet.Length; a++)
            {
                shares[a] += cursor.Weight * cursor.Values[a];
                areas[a] += cursor.Weight * cursor.Values[a] * cursor.Normal;
            }
        }

        for (var a = 0; a < facet.Length; a++)
        {
            // The last node is the one in the middle of a quadratic facet.
            var owner = shares[a] > LeastShare * total ? facet[a] : facet[^1];
            vertices[owner].Add(cursor.Nodes[a], shares[a], areas[a]);
            vertices[facet[a]].Sources.Add(owner);
        }
    }

    private void AddMeans(int[] facet)
    {
        var table = hats[cursor.Type];
        for (var index = 0; index < cursor.PointCount; index++)
        {
            cursor.MoveTo(index);
            for (var corner = 0; corner < table.NodeCount; corner++)
            {
                for (var a = 0; a < facet.Length; a++)
                {
                    var share = cursor.Weight * table.ValuesAt(index)[corner] * cursor.Values[a];
                    vertices[facet[corner]].Add(cursor.Nodes[a], share, share * cursor.Normal);
                }
            }
        }

        for (var a = 0; a < facet.Length; a++)
        {
            vertices[facet[a]].Sources.UnionWith(ReferenceCell.Of(cursor.Type).CornersOfNode[a].Select(corner => facet[corner]));
        }
    }

    private ContactRule Finish()
    {
        var points = new List<RulePoint>();
        var pointOfVertex = new int[vertices.Length];
        for (var vertex = 0; vertex < vertices.Length; vertex++)
        {
            pointOfVertex[vertex] = vertices[vertex].Shares.Count > 0 ? points.Count : -1;
            if (pointOfVertex[vertex] >= 0)
            {
                points.Add(vertices[vertex].ToPoint(mesh));
            }
        }

        var shares = new List<PointShare>[vertices.Length];
        for (var vertex = 0; vertex < vertices.Length; vertex++)
        {
            shares[vertex] = pointOfVertex[vertex] >= 0
                ? [new(pointOfVertex[vertex], 1)]
                : [.. vertices[vertex].Sources.Select(source => new PointShare(pointOfVertex[source], 1))];
        }

        return new(surface, [.. points], shares);
    }

    /// <summary>What the facets around a vertex have given it.</summary>
    private sealed class Gathered
    {
        private Vector3D area;

        /// <summary>w c_a, for each node a of its row.</summary>
        public Dictionary<int, double> Shares { get; } = [];

        /// <summary>The vertices whose points stand in for this one's, should it have none.</summary>
        public HashSet<int> Sources { get; } = [];

        public void Add(int node, double share, Vector3D directedShare)
        {
            Shares[node] = Shares.GetValueOrDefault(node) + share;
            area += directedShare;
        }

        public RulePoint ToPoint(Mesh mesh)
        {
            var weight = 0.0;
            foreach (var share in Shares.Values)
            {
                weight += share;
            }

            var (nodes, coefficients) = (new List<int>(), new List<double>());
            Vector3D offset = default;
            foreach (var (node, share) in Shares)
            {
                if (Math.Abs(share) > Rounding * weight)
                {
                    nodes.Add(node);
                    coefficients.Add(share / weight);
                    offset += share / weight * (mesh.Nodes[node] - mesh.Nodes[nodes[0]]);
                }
            }

            var row = new TraceRow([.. nodes], nodes.Count == 1 ? [1] : [.. coefficients]);
            return new(row, weight, mesh.Nodes[nodes[0]] + offset, area.Normalized(), IsMean: nodes.Count > 1);
        }
    }
}
