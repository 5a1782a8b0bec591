using Hemivar.Contracts;
using Hemivar.Meshes;
using Hemivar.Reports.Pages;

namespace Hemivar.Host.Tests.Reports;

public sealed class SurfaceTests
{
    [Theory]
    [MemberData(nameof(StructuredMeshes.AllTypes), MemberType = typeof(StructuredMeshes))]
    public void The_triangles_cover_the_body_and_the_outline_follows_its_edges(CellType type)
    {
        var mesh = StructuredMeshes.Unit(type, 2);

        var surface = Surface.OfBody(mesh);

        Assert.Equal(mesh.Dimension == 2 ? 1 : 6, Areas(surface).Sum(area => area.Length), 1e-12);
        Assert.Equal(mesh.Dimension == 2 ? 4 : 12, OutlineLength(surface), 1e-12);
    }

    [Fact]
    public void A_graded_mesh_keeps_its_shape_its_grading_and_its_peak()
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Tri3, 250, 250, map: point => new(Math.Pow(point.X, 3), Math.Pow(point.Y, 3), 0));
        const int Peak = 12_345;

        var coarse = Coarsening.Of(Surface.OfBody(mesh), [Peak]);

        Assert.InRange(coarse.Triangles.Length / 3, Surface.MostTriangles / 3, Surface.MostTriangles);
        Assert.Equal(1, Areas(coarse).Sum(area => area.Z), 1e-12);
        Assert.Equal(1, Areas(coarse).Sum(area => area.Length), 0.01);
        Assert.Equal(4, OutlineLength(coarse), 1e-12);
        Assert.Contains(Peak, coarse.Triangles);
        Assert.True(coarse.Triangles.Distinct().Count(node => mesh.Nodes[node].Length < 0.01) > 100);
    }

    [Fact]
    public void A_thin_plate_keeps_its_two_faces_apart()
    {
        var mesh = StructuredMeshes.Box(CellType.Hex8, 130, 130, 1, height: 1e-3);

        var coarse = Coarsening.Of(Surface.OfBody(mesh), []);

        Assert.InRange(coarse.Triangles.Length / 3, Surface.MostTriangles / 3, Surface.MostTriangles);
        var volume = coarse.Triangles.Chunk(3).Zip(Areas(coarse), (corners, area) => coarse.Points[corners[0]].Dot(area) / 3).Sum();
        Assert.Equal(1e-3, volume, 1e-12);
        Assert.Equal(8.004, OutlineLength(coarse), 1e-9);
    }

    private static IEnumerable<Vector3D> Areas(Surface surface) => surface.Triangles.Chunk(3)
        .Select(corners => 0.5 * (surface.Points[corners[1]] - surface.Points[corners[0]]).Cross(surface.Points[corners[2]] - surface.Points[corners[0]]));

    private static double OutlineLength(Surface surface) => surface.Outline.Chunk(2).Sum(ends => (surface.Points[ends[0]] - surface.Points[ends[1]]).Length);
}
