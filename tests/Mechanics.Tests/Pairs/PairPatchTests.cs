namespace Hemivar.Mechanics.Tests;

/// <summary>A uniform stress must cross a joint whose nodes do not match, whichever surface is named first.</summary>
public class PairPatchTests
{
    private const double Pressure = 5;

    public static TheoryData<CellType, CellType, Model> Joints => new()
    {
        { CellType.Tri3, CellType.Quad4, Model.PlaneStrain },
        { CellType.Tri6, CellType.Quad8, Model.PlaneStress },
        { CellType.Quad9, CellType.Tri3, Model.PlaneStrain },
        { CellType.Tri3, CellType.Quad4, Model.Axisymmetric },
        { CellType.Tri6, CellType.Quad9, Model.Axisymmetric },
        { CellType.Tet4, CellType.Hex8, Model.Solid },
        { CellType.Prism6, CellType.Pyramid5, Model.Solid },
        { CellType.Tet10, CellType.Hex20, Model.Solid },
        { CellType.Hex27, CellType.Tet4, Model.Solid },
    };

    [Theory]
    [MemberData(nameof(Joints))]
    public void A_uniform_pressure_crosses_a_contact_with_a_gap_and_a_tie(CellType lower, CellType upper, Model model)
    {
        foreach (var (first, isTied) in new[] { ("upper", false), ("lower", false), ("upper", true), ("lower", true) })
        {
            var mesh = Parts.Join(("lower", Distorted(lower, 2, -1, 0)), ("upper", Distorted(upper, 3, isTied ? 0 : 0.01, 1)));
            var solution = Pressed(mesh, model, mesh.Joint(first, isTied ? new Tied() : new Signorini())).Solve();

            var contact = solution.Contacts[0];
            Assert.Equal(Pressure, contact.MinPressure, 1e-8 * Pressure);
            Assert.Equal(Pressure, contact.MaxPressure, 1e-8 * Pressure);
            Assert.Equal(model == Model.Axisymmetric ? Math.PI : 1, contact.Area, 1e-9);
            Assert.All(contact.Other.Vertices, vertex => Assert.Equal(Pressure, vertex.Pressure, 1e-8 * Pressure));
            AssertUniform(solution, Enumerable.Range(0, mesh.Nodes.Length));
        }
    }

    [Theory]
    [MemberData(nameof(Joints))]
    public void A_facet_that_is_partly_covered_counts_with_that_part(CellType lower, CellType upper, Model model)
    {
        var mesh = Parts.Join(
            ("lower", Parts.Block(lower, 4, 1, -1, 0)),
            ("upper", Parts.Block(upper, 2, 1, 0, 1, point => Narrowed(point, ReferenceCell.Of(upper).Dimension))));
        var rigid = new Support("lower", [.. mesh.Topology.NodesOf(mesh.Group("lower body"))], 0, 0, 0);
        foreach (var first in new[] { "upper", "lower" })
        {
            var problem = Pressed(mesh, model, mesh.Joint(first, new Signorini()));
            var solution = (problem with { Supports = [rigid, .. mesh.SymmetryPlanes("upper")] }).Solve();

            var area = model == Model.Axisymmetric ? Math.PI * 0.64 * 0.64 : model == Model.Solid ? 0.64 * 0.76 : 0.64;
            Assert.Equal(Pressure * area, Math.Abs(mesh.Height(solution.Contacts[0].Force)), 1e-8);
            AssertUniform(solution, mesh.Topology.NodesOf(mesh.Group("upper body")));
        }

        static Vector3D Narrowed(Vector3D point, int dimension) =>
            new(0.64 * point.X, (dimension == 3 ? 0.76 : 1) * point.Y, point.Z);
    }

    private static Problem Pressed(Mesh mesh, Model model, ContactGroup joint) => Body(mesh, model: model) with
    {
        Supports = [mesh.Roller("lower bottom", mesh.Dimension - 1), .. mesh.SymmetryPlanes("lower", "upper")],
        Loads = [new SurfacePressure(mesh.FacetsOn("upper top"), Pressure)],
        Contacts = [joint],
    };

    private static void AssertUniform(Solution solution, IEnumerable<int> nodes) => Assert.All(nodes, node =>
        Assert.Equal(-Pressure, solution.Fields.Stress[6 * node + solution.Problem.Mesh.Dimension - 1], 1e-7 * Pressure));

    // Quadrangles are no parallelograms, and the middle nodes stay on straight edges.
    private static Mesh Distorted(CellType type, int count, double from, double to)
    {
        var (mesh, sway) = (Parts.Block(type, count, 1, from, to), new Vector3D(0.1, 0, 0));
        var moved = Array.ConvertAll(mesh.Nodes, point =>
            point + Math.Sin(Math.PI * point.X) * (mesh.Dimension == 3 ? Math.Cos(2 * point.Y + count) : 1) * sway);
        foreach (var cell in mesh.AllCells())
        {
            var nodes = mesh.NodesOf(cell).ToArray();
            foreach (var (node, corners) in nodes.Zip(mesh.ShapeOf(cell).CornersOfNode))
            {
                moved[node] = corners.Select(corner => moved[nodes[corner]] / corners.Length).Aggregate((a, b) => a + b);
            }
        }

        return new(mesh.Dimension, moved, mesh.Cells, mesh.Groups);
    }
}
