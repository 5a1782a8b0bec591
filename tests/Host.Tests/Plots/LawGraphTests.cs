using Hemivar.Contracts;
using Hemivar.Reports.Plots;

namespace Hemivar.Host.Tests.Plots;

public sealed class LawGraphTests
{
    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.02)]
    [InlineData(30)]
    public void The_graph_finds_a_kink_in_any_units_and_keeps_it_sharp(double gap)
    {
        var points = LawGraph.Of(new Normal(r => 7 * DualMath.Max(r - gap, 0)), "compliance").Series.Single().Points;

        Assert.InRange(points[^1].X / gap, 2, 6);
        var (before, after) = (points.Last(point => point.X <= gap), points.First(point => point.X > gap));
        Assert.InRange(after.Y * (gap - before.X) / (after.X - before.X), 0, 1e-3 * points[^1].Y);
        Assert.True(points[0].X < 0);
    }

    [Fact]
    public void The_graph_ends_soon_after_a_hump_or_a_yield_point()
    {
        var hump = LawGraph.Of(new Normal(r => r < 0 ? 100 * r * DualMath.Exp(100 * r) : 0), "adhesion").Series.Single().Points;
        var knee = LawGraph.Of(new Normal(r => r < 0.002 ? r : 0.0018 + 0.1 * r), "yielding").Series.Single().Points;

        Assert.InRange(hump[0].X, -0.2, -0.05);
        Assert.InRange(knee[^1].X, 0.003, 0.006);
    }

    [Fact]
    public void Jumps_are_vertical_whether_declared_or_not()
    {
        var points = LawGraph.Of(new Normal(r => r < 0.01 ? 0 : r < 0.03 ? 5 : 2, 0.01), "steps").Series.Single().Points;

        var risers = points.Zip(points.Skip(1)).Where(pair => pair.First.Y != pair.Second.Y).ToList();
        Assert.Equal([5, -3], risers.Select(pair => pair.Second.Y - pair.First.Y));
        Assert.All(risers, pair => Assert.InRange(pair.Second.X - pair.First.X, 0, 1e-6));
    }

    [Fact]
    public void Friction_rises_from_the_origin_to_its_bound_and_shows_its_decay()
    {
        var points = LawGraph.Of(new Weakening(), "weakening", state: new() { Pressure = 10 }).Series.Single().Points;

        Assert.Equal(new(0, 0), points[0]);
        Assert.Equal(6, points[1].Y, 1e-6);
        Assert.InRange(points[^1].X * 500, 3, 10);
    }

    [Fact]
    public void A_vector_law_has_a_graph_for_each_direction()
    {
        var bounds = LawGraph.Of(new Elliptic(), "elliptic").Series.Select(series => series.Points[^1].Y);

        Assert.Equal([3, Math.Sqrt(5), 1, 3], bounds, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void A_law_that_throws_leaves_a_gap()
    {
        var plot = LawGraph.Of(new Normal(r => r < 0 ? throw new ArgumentException("negative") : r), "half", reach: 1);

        Assert.All(plot.Series.Single().Points, point => Assert.Equal(point.X < 0 ? double.NaN : point.X, point.Y));
        Assert.Single(new Drawing(plot.ToSvg()).Lines(PlotStyle.Blue));
    }

    private sealed class Normal(Func<Dual, Dual> pressure, params double[] jumps) : NormalLaw
    {
        public override IReadOnlyList<double> Jumps => jumps;

        public override Dual Pressure(Dual r, ContactPoint point) => pressure(r);
    }

    private sealed class Weakening : FrictionLaw
    {
        public override Dual Traction(Dual s, FrictionState state) => (0.4 + 0.2 * DualMath.Exp(-500 * s)) * state.Pressure;
    }

    private sealed class Elliptic : VectorFrictionLaw
    {
        public override Dual Potential(DualVector slip, FrictionState state) => DualMath.Sqrt(9 * slip.X * slip.X + slip.Y * slip.Y);
    }
}
