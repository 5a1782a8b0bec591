using static Hemivar.Contracts.DualMath;

namespace Hemivar.Mechanics.Tests;

public class PairAccuracyTests(ITestOutputHelper output)
{
    // With h the height, u = a ∇(cosh x cos h) is free of divergence and solves Navier's equation. On h = 0 it has no shear, no
    // normal motion and the pressure 2 μ a cosh x. So two blocks with equal μ a press alike, and slide on each other.
    [Theory]
    [InlineData(CellType.Tri3, CellType.Quad4, "upper", 4)]
    [InlineData(CellType.Tri3, CellType.Quad4, "lower", 4)]
    [InlineData(CellType.Tri6, CellType.Quad8, "upper", 2)]
    [InlineData(CellType.Tri6, CellType.Quad9, "lower", 2)]
    [InlineData(CellType.Tet4, CellType.Hex8, "upper", 2)]
    [InlineData(CellType.Tet10, CellType.Tet10, "upper", 1)]
    public void The_error_falls_with_the_full_order_in_h_for_a_sliding_contact_and_a_tie(
        CellType lower, CellType upper, string first, int size)
    {
        foreach (var isTied in new[] { false, true })
        {
            var order = Math.Log2(Error(size, isTied) / Error(2 * size, isTied));

            output.WriteLine($"{lower} and {upper}, tied {isTied}: order {order:0.00}");
            Assert.InRange(order - ReferenceCell.Of(lower).Order, -0.1, 0.3);
        }

        double Error(int count, bool isTied)
        {
            var mesh = Parts.Join(
                ("lower", Parts.Block(lower, 2 * count, count, -0.5, 0)),
                ("upper", Parts.Block(upper, 3 * count, count, 0, 0.5)));
            var ratio = isTied ? 1 : 3;
            var held = from part in new[] { "lower", "upper" }
                       from side in mesh.Groups
                       where side.Name.StartsWith(part, StringComparison.Ordinal) && side.Dimension < mesh.Dimension
                           && side.Name is not ("lower top" or "upper bottom")
                       let exact = Exact(mesh, _ => part == "upper" ? ratio : 1)
                       select new Support(side.Name, mesh.NodesOn(side.Name), exact.X, exact.Y, exact.Z);
            var problem = Body(mesh) with
            {
                Materials =
                [
                    new(mesh.Group("lower body").Cells, Everywhere(Elastic(1000 * ratio))),
                    new(mesh.Group("upper body").Cells, Everywhere(Elastic(1000))),
                ],
                Supports = [.. held],
                Contacts = [mesh.Joint(first, isTied ? new Tied() : new Signorini())],
                Exact = Exact(mesh, height => height > 0 ? ratio : 1),
            };
            return problem.Solve().Error.V;
        }
    }

    [Theory]
    [InlineData(CellType.Tri3, CellType.Quad4, "upper")]
    [InlineData(CellType.Quad8, CellType.Tri6, "lower")]
    [InlineData(CellType.Tet4, CellType.Hex8, "lower")]
    [InlineData(CellType.Hex20, CellType.Tet10, "upper")]
    public void Forces_and_moments_balance_between_the_bodies(CellType lower, CellType upper, string first)
    {
        var solution = Dragged(lower, upper, first, point => point).Solve();

        var (contact, ground, grip) = (solution.Contacts[0], solution.Supports[0], solution.Supports[1]);
        var onUpper = first == "upper" ? 1 : -1;
        Assert.Contains(contact.Points, point => point.Status == ContactStatus.Slip);
        Assert.InRange((grip.Force + onUpper * contact.Force).Length, 0, 1e-8 * grip.Force.Length);
        Assert.InRange((ground.Force - onUpper * contact.Force).Length, 0, 1e-8 * grip.Force.Length);
        Assert.InRange((grip.Moment + onUpper * contact.Moment).Length, 0, 1e-8 * grip.Moment.Length);
        Assert.InRange((ground.Moment - onUpper * contact.Moment).Length, 0, 1e-8 * grip.Moment.Length);
    }

    [Theory]
    [InlineData(CellType.Tri3, CellType.Quad9, "lower")]
    [InlineData(CellType.Tet4, CellType.Hex8, "lower")]
    [InlineData(CellType.Hex8, CellType.Tet10, "upper")]
    public void A_curved_model_that_is_turned_and_moved_gives_the_turned_answer(CellType lower, CellType upper, string first)
    {
        var axis = ReferenceCell.Of(lower).Dimension == 2 ? Vector3D.Axis(2) : new Vector3D(1, -2, 2) / 3;
        Vector3D Turn(Vector3D v) => Math.Cos(2) * v + Math.Sin(2) * axis.Cross(v) + (1 - Math.Cos(2)) * axis.Dot(v) * axis;

        var plain = Dragged(lower, upper, first, point => point, bend: 0.01).Solve();
        var turned = Dragged(lower, upper, first, point => Turn(point) + new Vector3D(3, -7, 0), bend: 0.01).Solve();

        Assert.All(Enumerable.Range(0, plain.Problem.Mesh.Nodes.Length), node =>
            Assert.InRange(
                (Turn(plain.DisplacementOf(node)) - turned.DisplacementOf(node)).Length, 0, 1e-7 * plain.MaxDisplacement));
        AssertNear(plain.Contacts[0].MaxPressure, turned.Contacts[0].MaxPressure, 1e-6);
    }

    [Theory]
    [InlineData(CellType.Tri3, CellType.Quad4, 16)]
    [InlineData(CellType.Hex8, CellType.Hex8, 6)]
    public void The_force_barely_depends_on_which_surface_is_named_first(CellType lower, CellType upper, int count)
    {
        var (onUpper, onLower) = (Force("upper"), Force("lower"));

        Assert.InRange((onUpper + onLower).Length, 0, 0.01 * onUpper.Length);

        Vector3D Force(string first) => Dragged(lower, upper, first, point => point, count: count).Solve().Contacts[0].Force;
    }

    private static VectorField Exact(Mesh mesh, Func<double, double> factor)
    {
        Dual Height(DualVector at) => mesh.Dimension == 2 ? at.Y : at.Z;
        Dual Size(DualVector at) => 1e-3 * factor(Height(at).Value);
        return mesh.Vector(
            Field.Of((at, _) => Size(at) * (Exp(at.X) - Exp(-at.X)) / 2 * Cos(Height(at))),
            0,
            Field.Of((at, _) => -Size(at) * (Exp(at.X) + Exp(-at.X)) / 2 * Sin(Height(at))));
    }

    // A block that overhangs another is pressed on it and dragged along, by its top.
    private static Problem Dragged(
        CellType lower, CellType upper, string first, Func<Vector3D, Vector3D> place, double bend = 0, int count = 3)
    {
        var up = Vector3D.Axis(ReferenceCell.Of(lower).Dimension - 1);
        var aside = new Vector3D(0.23, up.Z * 0.13, 0);
        var mesh = Parts.Join(
            ("lower", Parts.Block(lower, count, count / 3, -0.5, 0, point =>
                place(point - bend * Math.Pow(point.X - 0.6, 2) * up))),
            ("upper", Parts.Block(upper, count + 1, count / 3, 0, 0.4, point => place(point + aside))));
        var motion = place(new Vector3D(0.004, up.Z * 0.001, 0) - 0.003 * up) - place(default);
        return Body(mesh) with
        {
            Supports = [mesh.Clamp("lower bottom"), new("grip", mesh.NodesOn("upper top"), motion.X, motion.Y, motion.Z)],
            Contacts = [mesh.Joint(first, new Signorini(), new Coulomb { Mu = 0.3 })],
        };
    }
}
