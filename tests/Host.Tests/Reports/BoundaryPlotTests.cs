using Hemivar.Contracts;
using Hemivar.Meshes;
using Hemivar.Reports.Pages;
using Hemivar.Solver.Solutions;

namespace Hemivar.Host.Tests.Reports;

public sealed class BoundaryPlotTests
{
    private static readonly Mesh Square = StructuredMeshes.Rectangle(CellType.Quad9, 4, 4);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    [InlineData(1, 1)]
    public void A_straight_side_runs_along_its_axis_whichever_way_it_faces(int axis, double level)
    {
        var (name, stations) = Lay(point => point[1 - axis] == level);

        Assert.Equal($"{"xy"[axis]}", name);
        Assert.Equal(Enumerable.Range(0, 9).Select(i => i / 8.0), stations.Select(station => station.Place).Where(double.IsFinite).Distinct().Order());
        Assert.All(stations[..^1], station => Assert.Equal(0, (station.Tangent - Vector3D.Axis(axis)).Length));
    }

    [Fact]
    public void A_closed_boundary_runs_once_round_by_its_length()
    {
        var (name, stations) = Lay(_ => true);

        Assert.StartsWith("distance from", name);
        Assert.Equal(4, stations[^2].Place, 1e-12);
        Assert.All(stations.Zip(stations[1..^1]), pair => Assert.Equal(
            0, (pair.Second.Values.Point.Position - pair.First.Values.Point.Position - (pair.Second.Place - pair.First.Place) * pair.Second.Tangent).Length, 1e-12));
    }

    [Fact]
    public void Separate_pieces_are_not_joined_and_never_overlap()
    {
        var (apart, pieces) = Lay(point => point.Y == 0 && Math.Abs(point.X - 0.5) > 0.2);
        var (opposite, _) = Lay(point => point.Y is 0 or 1);

        Assert.Equal("x", apart);
        Assert.Equal(2, pieces.Count(station => double.IsNaN(station.Place)));
        Assert.StartsWith("distance from", opposite);
    }

    /// <summary>Lays out the facets that meet the condition, each with vertices of its own.</summary>
    private static (string, List<BoundaryPlots.Station>) Lay(Func<Vector3D, bool> condition)
    {
        var facets = Square.FacetsWhere(condition).Select(Square.NodesOf).ToList();
        var vertices = facets.SelectMany(nodes => nodes.Select(node =>
        {
            var along = (Square.Nodes[nodes[1]] - Square.Nodes[nodes[0]]).Normalized();
            return new ContactPointResult { Point = new() { Position = Square.Nodes[node], Normal = new(along.Y, -along.X, 0) } };
        }));
        return BoundaryPlots.Stations(new([.. vertices], [.. facets.SelectMany(nodes => nodes)], [.. Enumerable.Range(0, 3 * facets.Count).Chunk(3)]), Square);
    }
}
