using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Contact;

/// <summary>The discrete Γ3: the points of all contact groups that can move. The others carry no contact traction.</summary>
/// <exception cref="ProblemException">Two surfaces of a pair nowhere face each other.</exception>
internal sealed class ContactBoundary
{
    public ContactBoundary(Problem problem, bool[] isFixed)
    {
        var dimension = problem.Mesh.Dimension;
        var junctions = new Lazy<Junctions>(() => new(problem, isFixed));
        Rules = [.. problem.Contacts.Select(group => RuleOf(problem, group, junctions))];
        Obstacles =
        [
            .. problem.Contacts.Select((group, index) =>
                group.Obstacle is null ? null : new ObstacleSide(problem, index, Rules[index].Surface)),
        ];
        var points = new List<BoundaryPoint>();
        IndexOf = new int[Rules.Length][];
        for (var group = 0; group < Rules.Length; group++)
        {
            IndexOf[group] = new int[Rules[group].Points.Length];
            for (var index = 0; index < IndexOf[group].Length; index++)
            {
                var point = Attach(group, Rules[group].Points[index]);
                var canMove = point.Weight > 0
                    && point.Row.Nodes.Any(node => isFixed.AsSpan(node * dimension, dimension).Contains(false));
                IndexOf[group][index] = canMove ? points.Count : -1;
                if (canMove)
                {
                    points.Add(new(group, point));
                }
            }
        }

        Points = [.. points];
        Nodes = [.. Points.SelectMany(entry => entry.Point.Row.Nodes).Distinct().Order()];
    }

    /// <summary>The quadrature of each group.</summary>
    public ContactRule[] Rules { get; }

    /// <summary>The obstacle of each group that has one.</summary>
    public ObstacleSide?[] Obstacles { get; }

    /// <summary>For each group and each point of its rule, the place in <see cref="Points"/>, or -1.</summary>
    public int[][] IndexOf { get; }

    public BoundaryPoint[] Points { get; }

    /// <summary>The nodes that the points read, ascending.</summary>
    public int[] Nodes { get; }

    /// <summary>A point of a group's surface, with the row that reads its motion against the other side.</summary>
    public RulePoint Attach(int group, RulePoint point) => Obstacles[group]?.Attach(point) ?? point;

    private static ContactRule RuleOf(Problem problem, ContactGroup group, Lazy<Junctions> junctions)
    {
        var isGauss = group.Quadrature == ContactQuadrature.Gauss;
        if (group.Against is not { } against)
        {
            return isGauss ? GaussRule.Of(problem, group) : NodalRule.Of(problem, group);
        }

        var rule = isGauss ? GaussRule.Between(problem, group, against) : MortarRule.Of(problem, group, against, junctions.Value);
        if (rule.Points.Length == 0)
        {
            throw new ProblemException(
                group, $"The surface '{group.Name}' nowhere faces the one that it is set against.",
                "Their outward normals must point at each other, with nothing in between. "
                + "'hemivar mesh' lists the surfaces that do.");
        }

        return rule with { Pair = new(() => new(problem.Mesh, group, rule, against)) };
    }
}

/// <summary>A contact point, with the place of its group in the problem.</summary>
internal sealed record BoundaryPoint(int Group, RulePoint Point);
