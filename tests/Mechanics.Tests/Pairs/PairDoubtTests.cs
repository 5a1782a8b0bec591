using Hemivar.Analysis.Doubts;

namespace Hemivar.Mechanics.Tests;

public class PairDoubtTests
{
    private static readonly string[] Kinds =
        [DoubtKind.LargeSliding, DoubtKind.BetweenPoints, DoubtKind.Faceted, DoubtKind.Unjoined];

    [Theory]
    [InlineData(CellType.Quad4, 0.02, false)]
    [InlineData(CellType.Quad4, 0.06, true)]
    [InlineData(CellType.Tet10, 0.02, false)]
    [InlineData(CellType.Tet10, 0.06, true)]
    public void A_block_may_slide_by_a_tenth_of_its_width(CellType type, double slide, bool isDoubted)
    {
        var mesh = Parts.Join(
            ("lower", Parts.Block(type, 3, 1, -0.3, 0)),
            ("upper", Parts.Block(type, 3, 1, 0, 0.2, point => point with { X = 0.2 + 0.4 * point.X })));

        Assert.Equal(isDoubted ? [DoubtKind.LargeSliding] : [], DoubtsOf(Moved(mesh, "upper", slide, -1e-3)));
    }

    // The block hovers, so the linearised gap never closes. The ramp begins at x = 0.5, and has risen by 0.01 at 0.6.
    [Theory]
    [InlineData(0.2, false)]
    [InlineData(0.6, true)]
    public void A_block_that_runs_into_a_ramp_is_doubted_though_nothing_presses(double slide, bool isDoubted)
    {
        var mesh = Parts.Join(
            ("lower", Parts.Block(CellType.Quad4, 10, 1, -0.3, 0, point =>
                point with { Y = point.Y + 0.1 * Math.Max(point.X - 0.5, 0) })),
            ("upper", Parts.Block(CellType.Quad4, 3, 1, 0.01, 0.2, point => point with { X = 0.2 * point.X })));

        Assert.Equal(isDoubted ? [DoubtKind.LargeSliding] : [], DoubtsOf(Moved(mesh, "upper", slide, 0)));
    }

    [Theory]
    [InlineData("upper", false)]
    [InlineData("lower", true)]
    public void A_round_punch_cuts_a_coarse_surface_that_carries_the_points(string first, bool isDoubted)
    {
        var mesh = Parts.Join(
            ("lower", Parts.Block(CellType.Quad4, 3, 2, -0.5, 0)),
            ("upper", Parts.Block(CellType.Quad9, 16, 2, 0, 0.3, point =>
                new(0.35 + 0.3 * point.X, point.Y + 0.1 * Math.Pow(point.X - 0.5, 2), 0))));

        Assert.Equal(isDoubted ? [DoubtKind.BetweenPoints] : [], DoubtsOf(Moved(mesh, first, 0, -0.003)));
    }

    [Theory]
    [InlineData(CellType.Tri3, -0.009, false)]
    [InlineData(CellType.Tri3, -0.011, true)]
    [InlineData(CellType.Hex8, -0.011, true)]
    public void Bodies_with_no_contact_between_them_are_doubted_once_they_meet(CellType type, double lift, bool isDoubted)
    {
        var mesh = Parts.Join(("lower", Parts.Block(type, 3, 1, -0.3, 0)), ("upper", Parts.Block(type, 2, 1, 0.01, 0.3)));

        Assert.Equal(isDoubted ? [DoubtKind.Unjoined] : [], DoubtsOf(Moved(mesh, "upper", 0, lift) with { Contacts = [] }));
    }

    [Theory]
    [InlineData(CellType.Quad9)]
    [InlineData(CellType.Hex20)]
    public void The_far_side_of_a_thin_curved_wall_is_no_overlap(CellType type)
    {
        var mesh = Parts.Block(type, 4, 1, 0, 0.002, point =>
        {
            var up = Vector3D.Axis(ReferenceCell.Of(type).Dimension - 1);
            var (radius, across) = (1 + point.Dot(up), (point - point.Dot(up) * up) with { X = 0 });
            return across + radius * (Math.Sin(point.X) * Vector3D.Axis(0) + Math.Cos(point.X) * up);
        });

        Assert.Empty(DoubtsOf(Body(mesh) with { Supports = [mesh.Clamp("left")] }));
    }

    private static Problem Moved(Mesh mesh, string first, double along, double up)
    {
        var motion = mesh.Vector(along, 0, up);
        return Body(mesh) with
        {
            Supports = [mesh.Clamp("lower bottom"), new("grip", mesh.NodesOn("upper top"), motion.X, motion.Y, motion.Z)],
            Contacts = [mesh.Joint(first, new Signorini())],
        };
    }

    private static string[] DoubtsOf(Problem problem)
    {
        using var simulation = new Simulation(problem);
        var (survey, solution) = (new DoubtSurvey(simulation), simulation.Solve());
        Assert.True(solution.Converged, solution.Failure);
        survey.Examine(solution);
        return [.. survey.Doubts.Select(doubt => doubt.Kind).Intersect(Kinds)];
    }
}
