using Hemivar.Analysis.Doubts;
using Hemivar.Meshes.Pairing;

namespace Hemivar.Mechanics.Tests;

/// <summary>Many bodies, one body against itself, and places where contacts and supports meet.</summary>
public class PairShapeTests
{
    private const double Pressure = 2;

    // One contact names all the tops and all the bottoms. Each must find its neighbour, and not its own far side or the next
    // but one. A negative gap is a drawn interference, which lifts the plates.
    [Theory]
    [InlineData(CellType.Quad4, 12, 0.3, 0.002)]
    [InlineData(CellType.Tri3, 6, 0.01, 0)]
    [InlineData(CellType.Tri6, 5, 0.02, -0.0005)]
    [InlineData(CellType.Tet4, 5, 0.05, 0.001)]
    public void A_stack_that_only_contact_holds_closes_its_gaps_and_carries_the_load(
        CellType type, int count, double thickness, double gap)
    {
        var names = Enumerable.Range(0, count).Select(plate => $"plate {plate}").ToArray();
        var heights = names.Select((_, plate) => thickness * (plate % 3 == 1 ? 0.04 : 1)).ToArray();
        var mesh = Parts.Join([.. names.Select((name, plate) =>
        {
            var bottom = heights.Take(plate).Sum() + plate * gap * heights.Min() / 0.012;
            return (name, Parts.Block(type, 2 + plate % 4, 1, bottom, bottom + heights[plate]));
        })]);
        Facet[] tops = [.. names.SelectMany(name => mesh.FacetsOn($"{name} top"))];
        var contact = new ContactGroup("tops", tops, [Everywhere(new Signorini())])
        {
            Against = [.. names.SelectMany(name => mesh.FacetsOn($"{name} bottom"))],
        };
        var problem = Body(mesh, Elastic(poisson: 0)) with
        {
            Supports = [mesh.Clamp("plate 0 bottom"), .. mesh.SymmetryPlanes(names)],
            Loads = [new SurfacePressure(mesh.FacetsOn($"{names[^1]} top"), Pressure)],
            Contacts = [contact],
        };

        var solution = problem.Solve();

        Assert.Equal(count - 1, solution.Contacts[0].Area, 1e-9);
        Assert.Equal(Pressure, solution.Contacts[0].MinPressure, 1e-6);
        Assert.Equal(Pressure, solution.Contacts[0].MaxPressure, 1e-6);
        Assert.Equal(0, solution.Contacts[0].Other.Vertices[0].Pressure);
        AssertNear(
            -(count - 1) * gap * heights.Min() / 0.012 - Pressure * heights.Sum() / 1000,
            mesh.Height(solution.DisplacementOf(mesh.NodesOn($"{names[^1]} top")[0])),
            1e-7);
        Assert.Empty(Unjoined(problem));
    }

    [Fact]
    public void Loose_blocks_with_gaps_come_to_rest_on_each_other_by_friction()
    {
        var names = Enumerable.Range(0, 8).Select(block => $"block {block}").ToArray();
        var mesh = Parts.Join([.. names.Select((name, block) => (name, Parts.Block(
            block % 2 == 0 ? CellType.Tri3 : CellType.Quad4, 4 + block % 3, 2,
            0.3 * block + 0.001 * (block % 4), 0.3 * block + 0.3,
            point => point with { X = point.X + 0.1 * Math.Sin(block) })))]);
        var problem = Body(mesh) with
        {
            Supports = [mesh.Clamp("block 0 bottom")],
            Loads = [new BodyForce(mesh.AllCells(), new(0.02, -1, 0))],
            Contacts =
            [
                .. names.Zip(names[1..], (below, above) =>
                    mesh.Pair($"{above} bottom", $"{below} top", new Signorini(), new Coulomb { Mu = 0.4 })),
            ],
        };

        Assert.All(problem.Solve().Contacts, (contact, below) =>
        {
            var weight = Enumerable.Range(below + 1, 7 - below).Sum(block => 0.3 - 0.001 * (block % 4));
            Assert.InRange((contact.Force - weight * new Vector3D(-0.02, 1, 0)).Length, 0, 1e-8);
        });
    }

    [Theory]
    [InlineData(CellType.Quad4, 0.002)]
    [InlineData(CellType.Quad9, 0.002)]
    [InlineData(CellType.Quad9, -0.002)]
    public void The_turns_of_a_coil_face_each_other_and_not_their_own_far_side(CellType type, double gap)
    {
        const double Thickness = 0.05;
        var mesh = StructuredMeshes.Rectangle(type, 97, 1, map: point =>
        {
            var (angle, radius) = (-3 * Math.PI * point.X, 1 + 1.5 * (Thickness + gap) * point.X + Thickness * point.Y);
            return radius * new Vector3D(Math.Cos(angle), Math.Sin(angle), 0);
        });
        var problem = Body(mesh) with
        {
            Supports = [mesh.Clamp("left")],
            Contacts = [mesh.Pair("top", "bottom", new NormalCompliance { Stiffness = 1e-9, Exponent = 1 })],
        };

        var points = problem.Solve().Contacts[0].Points;

        Assert.InRange(points.Sum(point => point.Weight) / (Math.PI * (1 + 1.25 * Thickness)), 0.99, 1.01);
        Assert.All(points, point => Assert.Equal(-gap, point.Penetration, 0.5 * Math.Abs(gap)));
        Assert.Empty(Unjoined(problem));
    }

    // Four blocks meet along an edge, and each joint ends on supports.
    [Theory]
    [InlineData(CellType.Tri3, true)]
    [InlineData(CellType.Quad8, false)]
    [InlineData(CellType.Tet4, true)]
    [InlineData(CellType.Hex8, false)]
    [InlineData(CellType.Tet10, true)]
    [InlineData(CellType.Tet10, false)]
    public void A_uniform_stress_crosses_an_edge_where_four_contacts_meet(CellType type, bool isTied)
    {
        var mesh = Parts.Join(Quarter("a", 2, 0, 0), Quarter("b", 3, 1, 0), Quarter("c", 3, 0, 1), Quarter("d", 2, 1, 1));
        Law[] laws = isTied ? [new Tied()] : [new Signorini(), new Coulomb { Mu = 0.2 }];
        string[] held = ["a left", "c left", "b right", "d right", "a bottom", "b bottom", "c top", "d top"];
        var squeeze = mesh.Vector(
            Field.Of((at, _) => -1e-3 * at.X), 0, Field.Of((at, _) => -1e-3 * (mesh.Dimension == 2 ? at.Y : at.Z)));
        var problem = Body(mesh, Elastic(poisson: 0)) with
        {
            Supports = [.. held.Select(side => new Support(side, mesh.NodesOn(side), squeeze.X, squeeze.Y, squeeze.Z))],
            Contacts =
            [
                mesh.Pair("a right", "b left", laws), mesh.Pair("c right", "d left", laws),
                mesh.Pair("c bottom", "a top", laws), mesh.Pair("b top", "d bottom", laws),
            ],
        };

        var solution = problem.Solve();

        Assert.All(mesh.Nodes, (at, node) =>
            Assert.InRange((solution.DisplacementOf(node) - squeeze.At(at, 1)).Length, 0, 1e-10));
        Assert.All(solution.Contacts, contact => Assert.InRange(contact.MaxPressure, 0.999, 2));
        Assert.Empty(solution.Warnings);
        Assert.Empty(Unjoined(problem));

        (string, Mesh) Quarter(string name, int count, double left, double bottom) =>
            (name, Parts.Block(type, count, count, bottom, bottom + 1, point => point with { X = point.X + left }));
    }

    [Theory]
    [InlineData(CellType.Tri3)]
    [InlineData(CellType.Quad8)]
    [InlineData(CellType.Hex8)]
    [InlineData(CellType.Tet10)]
    public void A_cut_that_is_tied_again_bends_as_the_whole_body_does(CellType type)
    {
        var whole = StructuredMeshes.Unit(type, 2);
        var seam = from cell in whole.CellsWhere(centre => whole.Height(centre) < 0.5)
                   from side in Enumerable.Range(0, whole.ShapeOf(cell).Sides.Length)
                   where whole.NodesOf(new Facet(cell, side)).All(node => whole.Height(whole.Nodes[node]) == 0.5)
                   select new Facet(cell, side);
        var mesh = MeshCut.Along(whole, [[.. seam]]);
        var tie = new ContactGroup("seam", MeshCut.FaceOf(mesh, 0, isFront: true), [Everywhere(new Tied())])
        {
            Against = MeshCut.FaceOf(mesh, 0, isFront: false),
            IsCut = true,
        };

        var (expected, found) = (Bent(whole).Solve(), (Bent(mesh) with { Contacts = [tie] }).Solve());

        Assert.Equal(2, mesh.Topology.BodyCount);
        Assert.All(whole.Nodes, (_, node) =>
            Assert.InRange(
                (found.DisplacementOf(node) - expected.DisplacementOf(node)).Length, 0, 1e-8 * expected.MaxDisplacement));

        static Problem Bent(Mesh mesh) => Body(mesh) with
        {
            Supports = [mesh.Clamp("left")],
            Loads = [new SurfaceTraction(mesh.FacetsOn("top"), mesh.Vector(1, 0.5, 2))],
        };
    }

    private static IEnumerable<Doubt> Unjoined(Problem problem)
    {
        using var simulation = new Simulation(problem);
        return new DoubtSurvey(simulation).Doubts.Where(doubt => doubt.Kind == DoubtKind.Unjoined);
    }
}
