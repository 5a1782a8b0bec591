using Hemivar.Contracts;

namespace Hemivar.Meshes.Curving;

/// <summary>
/// The curves through a network of edges: a boundary in 2D, the lines where surfaces meet in 3D. Each edge blends the circles
/// through its ends and their neighbours. Three nodes in line show a straight line and four on a circle show that circle; both
/// are then kept exactly, right up to where they end.
/// </summary>
internal sealed class SmoothCurves
{
    /// <summary>
    /// By default Gmsh cuts a small circle into seven edges, which turn by 51°. A hexagon, at 60°, keeps its corners.
    /// </summary>
    public const double WidestTurn = 55 * Math.PI / 180;

    /// <summary>Without the evidence of an exact circle a sharper turn is a corner, as that of a 45° chamfer is.</summary>
    public const double WidestFreeTurn = 35 * Math.PI / 180;

    /// <summary>A node that bends the curve this many times more than both its neighbours is a shallow corner.</summary>
    private const double Spike = 4;

    /// <summary>Gmsh cuts a coarse arc into edges that are equal to well within this share.</summary>
    private const double EqualEdges = 1e-3;

    private readonly Vector3D[] nodes;
    private readonly Dictionary<int, List<int>> neighbours = [];
    private readonly Dictionary<Edge, Arc> arcs = [];

    public SmoothCurves(Skin skin, List<Edge> edges)
    {
        nodes = skin.Mesh.Nodes;
        foreach (var edge in edges)
        {
            Join(edge.First, edge.Second);
            Join(edge.Second, edge.First);
        }

        foreach (var edge in edges)
        {
            var own = skin.Middles.TryGetValue(edge, out var middle)
                ? new Arc(RoundShape.Through(nodes[edge.First], nodes[middle], nodes[edge.Second]))
                : null;
            arcs[edge] = own ?? ArcOf(edge.First, edge.Second);
        }
    }

    public static double Angle(Vector3D one, Vector3D other) => Math.Atan2(one.Cross(other).Length, one.Dot(other));

    /// <summary>The nodes that turn as sharply as a corner, but which a curve passes smoothly, with their turns.</summary>
    public IEnumerable<(Vector3D Place, double Turn)> RoundedCorners() =>
        from node in neighbours.Keys
        where neighbours[node].TrueForAll(next => arcs[new(node, next)].First is not null) && CircleAt(node) is not null
        let turn = Angle(nodes[node] - nodes[neighbours[node][0]], nodes[neighbours[node][1]] - nodes[node])
        where turn > WidestFreeTurn
        select (nodes[node], turn);

    public bool Has(Edge edge) => arcs.ContainsKey(edge);

    /// <summary>Moves a point onto the curve of an edge, at a share of the way from its first end to its second.</summary>
    public Vector3D Project(Edge edge, double share, Vector3D point)
    {
        var arc = arcs[edge];
        var (first, second) = (arc.First?.ProjectOnCircle(point) ?? point, arc.Second?.ProjectOnCircle(point) ?? point);
        return first + (share * (second - first));
    }

    private void Join(int node, int other)
    {
        neighbours.TryAdd(node, []);
        neighbours[node].Add(other);
    }

    private Arc ArcOf(int first, int second)
    {
        var (atFirst, atSecond) = (ExactCircleAt(first), ExactCircleAt(second));
        if (atFirst is null && atSecond is null)
        {
            (atFirst, atSecond) = (FreeCircleAt(first), FreeCircleAt(second));
        }

        return new(atFirst ?? atSecond) { Second = atSecond ?? atFirst };
    }

    // Whether one curve passes through a node, without a sharp turn.
    private bool IsPassed(int node, out int before, out int after)
    {
        (before, after) = (neighbours[node][0], neighbours[node][^1]);
        return neighbours[node].Count == 2 && Angle(nodes[node] - nodes[before], nodes[after] - nodes[node]) <= WidestTurn;
    }

    private bool IsInLine(int node) =>
        IsPassed(node, out var before, out var after) && RoundShape.Through(nodes[before], nodes[node], nodes[after]) is null;

    // The circle through a node and its neighbours, unless one of its edges is part of a straight line.
    private RoundShape? CircleAt(int node) =>
        IsPassed(node, out var before, out var after) && !IsInLine(before) && !IsInLine(after)
            ? RoundShape.Through(nodes[before], nodes[node], nodes[after])
            : null;

    private RoundShape? ExactCircleAt(int node)
    {
        if (CircleAt(node) is not { } circle)
        {
            return null;
        }

        foreach (var next in neighbours[node].FindAll(next => CircleAt(next) is not null))
        {
            var fourth = nodes[neighbours[next].Find(other => other != node)];
            if ((circle.ProjectOnCircle(fourth) - fourth).Length <= RoundShape.Tolerance(fourth, (fourth - nodes[next]).Length))
            {
                return circle;
            }
        }

        return null;
    }

    private RoundShape? FreeCircleAt(int node)
    {
        if (CircleAt(node) is not { } circle || neighbours[node].Exists(next => ExactCircleAt(next) is not null))
        {
            return null;
        }

        var (back, ahead) = (nodes[node] - nodes[neighbours[node][0]], nodes[neighbours[node][1]] - nodes[node]);
        var isCoarseArc = Math.Abs(back.Length - ahead.Length) <= EqualEdges * ahead.Length;
        var beside = neighbours[node].Max(next => CircleAt(next)?.Curvature);
        var isCorner = circle.Curvature > Spike * beside || (Angle(back, ahead) > WidestFreeTurn && !isCoarseArc);
        return isCorner ? null : circle;
    }

    // The circles that an edge follows at its two ends; null on a straight edge.
    private sealed record Arc(RoundShape? First)
    {
        public RoundShape? Second { get; init; } = First;
    }
}
