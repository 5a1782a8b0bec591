using Hemivar.Contracts;
using Hemivar.Meshes.Gmsh;

namespace Hemivar.Meshes.Tests;

public class SpatialOrderTests
{
    [Theory]
    [InlineData(CellType.Quad9, 72)]
    [InlineData(CellType.Hex8, 27)]
    public void A_large_mesh_is_renumbered_and_keeps_its_cells_and_groups(CellType type, int count)
    {
        var plain = StructuredMeshes.Unit(type, count);
        var part = new PhysicalGroup(plain.Dimension, 99, "part") { Cells = plain.CellsWhere(centre => centre.X + centre.Y < 0.7) };
        var mesh = new Mesh(plain.Dimension, plain.Nodes, plain.Cells, [.. plain.Groups, part]);

        var (sorted, oldCells) = SpatialOrder.Apply(mesh);

        Assert.NotEqual(mesh.Nodes, sorted.Nodes);
        Assert.Equal(mesh.AllCells(), oldCells.Order());
        Assert.True(Positions(mesh, mesh.Cells.Subset(oldCells)).SequenceEqual(Positions(sorted, sorted.Cells)));
        Assert.Equal(sorted.CellsWhere(centre => centre.X + centre.Y < 0.7), sorted.Group("part").Cells);
        Assert.All(mesh.Groups.Zip(sorted.Groups), pair => Assert.Equal(Positions(mesh, pair.First.Elements), Positions(sorted, pair.Second.Elements)));

        // Any run of nodes is compact: here, the first sixty-fourth of them.
        Assert.InRange(BoundingBox.Around(sorted.Nodes.AsSpan(0, sorted.Nodes.Length / 64)).Extent.Length, 0, 0.6);
    }

    [Fact]
    public void A_faulty_cell_of_a_large_mesh_is_named_by_its_tag_in_the_file()
    {
        // The same cell is spoiled in a strip that keeps its order, and in a whole mesh that does not.
        string Refusal(int rows)
        {
            var plain = StructuredMeshes.Rectangle(CellType.Quad4, 150, rows, height: rows / 150.0);
            Array.Fill(plain.Cells.Nodes, plain.NodesOf(100)[0], plain.Cells.Starts[100], 3);
            var mesh = new Mesh(2, plain.Nodes, plain.Cells, [.. plain.Groups.Where(group => group.Dimension == 2)]);
            return Assert.Throws<MeshException>(() => GmshReader.Read(new MshWriter(new MshFormat(MshVersion.V41, IsBinary: true)).Write(mesh), "test.msh")).Cause;
        }

        Assert.Equal(Refusal(2), Refusal(150));
    }

    private static Vector3D[] Positions(Mesh mesh, CellList cells) => Array.ConvertAll(cells.Nodes, node => mesh.Nodes[node]);
}
