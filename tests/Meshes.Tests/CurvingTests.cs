using System.Diagnostics;
using Hemivar.Contracts;
using Hemivar.Meshes.Curving;
using Hemivar.Meshes.Gmsh;
using Hemivar.Meshes.Refining;

namespace Hemivar.Meshes.Tests;

public class CurvingTests
{
    // Each body is given by a function that is zero exactly on its boundary, so a rounded edge shows as well as a flat curve.
    private static readonly Dictionary<string, (string Geometry, int Dimension, Func<Vector3D, double> Level)> Bodies = new()
    {
        ["plate with a hole"] = (
            "Rectangle(1) = {-2, -1, 0, 4, 2}; Disk(2) = {0.3, 0, 0, 0.6}; BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}", 2,
            x => Math.Max(Math.Max(Math.Abs(x.X) - 2, Math.Abs(x.Y) - 1), 0.6 - double.Hypot(x.X - 0.3, x.Y))),
        ["rounded rectangle"] = (
            "Rectangle(1) = {-2, -1.5, 0, 4, 3, 0.9};", 2,
            x => double.Hypot(Math.Max(Math.Abs(x.X) - 1.1, 0), Math.Max(Math.Abs(x.Y) - 0.6, 0)) - 0.9),
        ["ring of quadrangles"] = (
            "Disk(1) = {0, 0, 0, 2}; Disk(2) = {0, 0, 0, 1}; BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;} Mesh.RecombineAll = 1;", 2,
            x => Math.Max(x.Length - 2, 1 - x.Length)),
        ["ball"] = ("Sphere(1) = {0, 0, 0, 1};", 3, x => x.Length - 1),
        ["eighth of a ball"] = (
            "Sphere(1) = {0, 0, 0, 1.5, 0, Pi / 2, Pi / 2};", 3, x => Math.Max(x.Length - 1.5, -Math.Min(x.X, Math.Min(x.Y, x.Z)))),
        ["tube"] = (
            "Cylinder(1) = {0, 0, -1, 0, 0, 2, 1.2}; Cylinder(2) = {0, 0, -1, 0, 0, 2, 0.7}; BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}", 3,
            x => Math.Max(Math.Abs(x.Z) - 1, Math.Abs(double.Hypot(x.X, x.Y) - 0.95) - 0.25)),
        ["drilled ball"] = (
            "Sphere(1) = {0, 0, 0, 1.3}; Cylinder(2) = {0.2, 0, -2, 0, 0, 4, 0.6}; BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}", 3,
            x => Math.Max(x.Length - 1.3, 0.6 - double.Hypot(x.X - 0.2, x.Y))),
        ["box"] = ("Box(1) = {-1, -0.5, -0.2, 2, 1, 0.4};", 3, x => Math.Max(Math.Abs(x.X) - 1, Math.Max(Math.Abs(x.Y) - 0.5, Math.Abs(x.Z) - 0.2))),
    };

    public static TheoryData<string> Names => [.. Bodies.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Round_surfaces_come_back_to_rounding_and_edges_stay_sharp(string name)
    {
        var (geometry, dimension, level) = Bodies[name];
        var mesh = SmoothSurface.Attach(Meshed(geometry, dimension));
        List<Mesh> made = [OrderChange.To(mesh, 2), OrderChange.To(Refinement.Uniform(mesh, 1), 2)];
        if (mesh.ShapeOf(0).IsSimplex)
        {
            made.Add(BisectEvery(3, BisectEvery(2, made[0])));
        }

        // Gmsh puts its own nodes on a spline near the intersection of two round surfaces.
        Assert.All(made, fine => Assert.InRange(WorstOnBoundary(fine, level), 0, 1e-11 + WorstOnBoundary(mesh, level)));
        Assert.All(made, fine => Assert.Empty(fine.Warnings));
    }

    [Theory]
    [InlineData("Disk(1) = {0, 0, 0, 2, 1.2};", 2, 10)]
    [InlineData("Torus(1) = {0, 0, 0, 2.4, 1.2};", 3, 5)]
    public void Other_smooth_surfaces_come_back_far_better_than_by_chords(string geometry, int dimension, double gain)
    {
        var mesh = Meshed(geometry, dimension);
        Func<Vector3D, double> level = dimension == 2
            ? x => double.Hypot(x.X / 2, x.Y / 1.2) - 1
            : x => double.Hypot(double.Hypot(x.X, x.Y) - 2.4, x.Z) - 1.2;

        var curved = WorstOnBoundary(OrderChange.To(SmoothSurface.Attach(mesh), 2), level);

        Assert.InRange(curved, 0, WorstOnBoundary(OrderChange.To(mesh, 2), level) / gain);
    }

    [Fact]
    public void A_layer_that_is_thinner_than_the_bulge_of_its_hole_is_not_tangled()
    {
        // Rings of 16 cells around a hole of radius 1. The chords lie 0.02 inside it, and the first ring is 0.005 thick.
        var mesh = StructuredMeshes.Rectangle(CellType.Quad4, 4, 4, map: x =>
            (1 + 0.005 * (Math.Pow(6, 4 * x.X) - 1) / 5) * new Vector3D(Math.Cos(x.Y * Math.PI / 2), Math.Sin(x.Y * Math.PI / 2), 0));

        var fine = Refinement.Uniform(SmoothSurface.Attach(mesh), 2);

        Assert.All(fine.AllCells(), cell => Assert.All(fine.ShapeOf(cell).Nodes, xi => Assert.True(fine.Map(cell, xi).Determinant > 0)));
        Assert.All(fine.NodesOn("left"), node => Assert.Equal(1, fine.Nodes[node].Length, 1e-12));
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(4, true)]
    [InlineData(8, false)]
    public void A_polygon_that_is_taken_for_a_circle_is_named_if_its_turns_are_as_sharp_as_corners(int sides, bool isNamed)
    {
        // Half of a hexagon, of an octagon, and of a circle with sixteen edges.
        var mesh = StructuredMeshes.Rectangle(CellType.Quad4, 1, sides, map: x =>
            (1 + x.X) * new Vector3D(Math.Cos(x.Y * Math.PI), Math.Sin(x.Y * Math.PI), 0));
        List<string> warnings = [];

        SmoothSurface.Attach(mesh, warnings.Add);

        Assert.Equal(isNamed, warnings.Exists(warning => warning.Contains("turns by 45°")));
        Assert.Equal(isNamed ? 1 : 0, warnings.Count);
    }

    private static Mesh BisectEvery(int stride, Mesh mesh) =>
        Bisection.Refine(mesh, Array.ConvertAll(mesh.AllCells(), cell => (byte)(cell % stride == 0 ? 1 : 0))).Mesh;

    private static double WorstOnBoundary(Mesh mesh, Func<Vector3D, double> level) =>
        mesh.Topology.OuterFacets.SelectMany(mesh.NodesOf).Max(node => Math.Abs(level(mesh.Nodes[node])));

    private static Mesh Meshed(string geometry, int dimension)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("body.geo", $"SetFactory(\"OpenCASCADE\");\n{geometry}\nMesh.MeshSizeMax = 0.4; Mesh.MeshSizeMin = 0.4;\n");
        CommandResult.Of(new ProcessStartInfo(OutsideProgram.Require("gmsh"), [path, $"-{dimension}"])).Succeeds();
        return GmshReader.Read(folder.PathOf("body.msh"));
    }
}
