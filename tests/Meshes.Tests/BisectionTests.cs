using System.Diagnostics;
using Hemivar.Contracts;
using Hemivar.Meshes.Gmsh;
using Hemivar.Meshes.Refining;

namespace Hemivar.Meshes.Tests;

public class BisectionTests
{
    public static TheoryData<CellType> Simplices => [CellType.Tri3, CellType.Tri6, CellType.Tet4, CellType.Tet10];

    [Theory]
    [MemberData(nameof(Simplices))]
    public void Refining_towards_a_point_leaves_no_hanging_node_and_keeps_groups_and_shapes(CellType type)
    {
        var coarse = StructuredMeshes.Unit(type, 2, x => x + 0.3 * x.X * x.Y * (1 - x.X) * Vector3D.Axis(0));
        var fine = Enumerable.Range(0, 8).Aggregate(coarse, (mesh, _) => TowardsAnEdge(mesh).Mesh);
        double Worst(Mesh mesh) => mesh.AllCells().Min(cell => MeshQuality.ShapeOf(mesh, cell));

        // The boundary consists of the groups of the sides. A hanging node would leave outer facets inside.
        var sides = fine.Groups.Where(group => group.Dimension == fine.Dimension - 1).SelectMany(fine.Topology.FacetsOf);
        Assert.Equal(fine.Topology.OuterFacets.ToHashSet(), sides.ToHashSet());
        Assert.Equal(1, RefinementTests.Measure(fine), 1e-12);
        Assert.InRange(fine.AllCells().Min(fine.DiameterOf), 0, coarse.LargestCellDiameter / 200);
        Assert.InRange(Worst(fine), 0.4 * Worst(coarse), 1);
    }

    [Theory]
    [MemberData(nameof(Simplices))]
    public void A_function_of_the_coarse_mesh_is_carried_over_exactly(CellType type)
    {
        var refined = TowardsAnEdge(StructuredMeshes.Unit(type, 2));
        double Function(Vector3D x) => 1 + x.X - 2 * x.Y + 3 * x.Z + (refined.Mesh.Order - 1) * x.X * (x.Y - x.X);

        var carried = refined.Interpolate(Array.ConvertAll(refined.Coarse.Nodes, Function), 1);

        Assert.All(refined.Mesh.Nodes, (node, index) => Assert.Equal(Function(node), carried[index], 1e-13));
    }

    [Theory]
    [MemberData(nameof(Simplices))]
    public void A_written_mesh_is_the_same_after_a_pass_through_Gmsh(CellType type)
    {
        using var folder = new ScratchFolder();
        var mesh = TowardsAnEdge(StructuredMeshes.Unit(type, 2)).Mesh;
        using (var file = File.Create(folder.PathOf("ours.msh")))
        {
            GmshWriter.Write(file, mesh);
        }

        string[] arguments = [folder.PathOf("ours.msh"), "-save", "-o", folder.PathOf("theirs.msh")];
        CommandResult.Of(new ProcessStartInfo(OutsideProgram.Require("gmsh"), arguments)).Succeeds();
        static IEnumerable<string> Groups(Mesh mesh) => mesh.Groups.Select(group =>
            $"{group.Name} {group.ElementCount} {mesh.Topology.NodesOf(group).Sum(node => mesh.Nodes[node].Length):G12}");

        Assert.Equal(mesh.Nodes, GmshReader.Read(folder.PathOf("ours.msh")).Nodes);
        Assert.Equal(Groups(mesh), Groups(GmshReader.Read(folder.PathOf("theirs.msh"))));
        Assert.Equal(mesh.Cells.Types, GmshReader.Read(folder.PathOf("theirs.msh")).Cells.Types);
    }

    [Fact]
    public void Relaxation_mends_the_shapes_and_keeps_boundaries_and_borders()
    {
        var mesh = Enumerable.Range(0, 4).Aggregate(StructuredMeshes.Unit(CellType.Tri3, 4), (coarse, _) => TowardsAnEdge(coarse).Mesh);
        var left = mesh.CellsWhere(centre => centre.X < 0.5).ToHashSet();
        static double Mean(Mesh mesh) => mesh.AllCells().Average(cell => MeshQuality.ShapeOf(mesh, cell));

        var relaxed = Relaxation.Of(mesh, (one, other) => left.Contains(one.Cell) != left.Contains(other.Cell));

        Assert.InRange(1 - Mean(relaxed), 0, 0.8 * (1 - Mean(mesh)));
        Assert.All(relaxed.AllCells(), cell => Assert.True(relaxed.Map(cell, default).Determinant > 0));
        Assert.Equal(0.5, left.Sum(cell => MeshQuality.MeasureOf(relaxed, cell)), 1e-14);
        Assert.Equal(1, RefinementTests.Measure(relaxed), 1e-14);
        Assert.Equal(mesh.FacetsOn("bottom").SelectMany(mesh.NodesOf), relaxed.FacetsOn("bottom").SelectMany(relaxed.NodesOf));
    }

    // Halves the cells near a point of the lower edge that is no node.
    private static RefinedMesh TowardsAnEdge(Mesh mesh) => Bisection.Refine(mesh, Array.ConvertAll(mesh.AllCells(), cell =>
        (byte)((mesh.Map(cell, mesh.ShapeOf(cell).Centroid).Position - new Vector3D(0.3, 0, 0)).Length < mesh.DiameterOf(cell) ? mesh.Dimension : 0)));
}
