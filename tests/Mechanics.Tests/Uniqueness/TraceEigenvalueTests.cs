using Hemivar.Analysis.Uniqueness;

namespace Hemivar.Mechanics.Tests.Uniqueness;

public class TraceEigenvalueTests
{
    private const double Height = 0.7;

    // ε : ε ≥ (∂u_up / ∂up)², so the normal eigenvalue of a layer is that of uniform compression, which every cell holds exactly.
    [Theory]
    [MemberData(nameof(StructuredMeshes.AllTypes), MemberType = typeof(StructuredMeshes))]
    public void A_layer_has_the_normal_eigenvalue_one_over_its_height(CellType type)
    {
        var mesh = Layer(type);
        AssertNear(1 / Height, Of(Body(mesh) with { Supports = [mesh.Clamp("top")] }, "bottom").Normal, 1e-9);
    }

    // With no vertical motion, ε : ε ≥ (∂u_x / ∂y)² / 2, with equality in simple shear.
    [Theory]
    [InlineData(Model.PlaneStrain)]
    [InlineData(Model.PlaneStress)]
    public void A_layer_that_can_only_shear_has_one_over_twice_its_height_and_no_normal_trace(Model model)
    {
        var mesh = Layer(CellType.Tri3);
        var found = Of(Body(mesh, model: model) with { Supports = [mesh.Clamp("top"), new("all", mesh.NodesWhere(_ => true), null, 0, null)] }, "bottom");

        AssertNear(0.5 / Height, found.Tangential, 1e-9);
        AssertNear(0.5 / Height, found.Full, 1e-9);
        Assert.Equal(double.PositiveInfinity, found.Normal);
    }

    // u = r - a² / r in a tube clamped at r = a gives λ = u'(b) / u(b) on r = b.
    [Fact]
    public void A_tube_approaches_its_closed_form_from_above_with_order_two()
    {
        const double Inner = 1, Outer = 3, Exact = (Outer * Outer + Inner * Inner) / (Outer * (Outer * Outer - Inner * Inner));
        var excess = Array.ConvertAll([8, 16, 32], count =>
        {
            var mesh = StructuredMeshes.Rectangle(CellType.Quad4, count, 1, Outer - Inner, 0.5, point => point + new Vector3D(Inner, 0, 0));
            var supports = new[] { mesh.Clamp("left"), new("all", mesh.NodesWhere(_ => true), null, 0, null) };
            return Of(Body(mesh, model: Model.Axisymmetric) with { Supports = supports }, "right").Normal / Exact - 1;
        });

        Assert.InRange(excess[2], 0, 2e-4);
        Assert.InRange(excess[0] / excess[1], 3.8, 4.2);
        Assert.InRange(excess[1] / excess[2], 3.9, 4.1);
    }

    [Fact]
    public void Eigenvalues_follow_a_rotation_and_a_change_of_units()
    {
        var upright = Cantilever(point => point);
        var turned = Cantilever(point => 1e-3 * new Vector3D(0.6 * point.X - 0.8 * point.Y, 0.8 * point.X + 0.6 * point.Y, 0));

        AssertNear(1e3 * upright.Full, turned.Full, 1e-8);
        AssertNear(1e3 * upright.Normal, turned.Normal, 1e-8);
        AssertNear(1e3 * upright.Tangential, turned.Tangential, 1e-8);

        static TraceEigenvalues Cantilever(Func<Vector3D, Vector3D> map)
        {
            var mesh = StructuredMeshes.Rectangle(CellType.Tri3, 8, 4, 2, 1, map);
            return Of(Body(mesh) with { Supports = [mesh.Clamp("left")] }, "bottom");
        }
    }

    // The obstacle's normal lies along the layer, where it is softer than across it.
    [Fact]
    public void A_term_takes_the_eigenvalue_of_the_obstacles_normal_where_that_is_smaller()
    {
        var mesh = Layer(CellType.Quad4);
        var contact = mesh.Contact("bottom", Table(0, 0, 1, -5)) with { Obstacle = new PlaneObstacle(new(-9, 0, 0), new(1, 0, 0)) };
        var group = UniquenessCheck.Run(Body(mesh) with { Supports = [mesh.Clamp("top")], Contacts = [contact] }).Groups[0];

        AssertNear(1 / Height, group.Eigenvalues.Normal, 1e-9);
        AssertNear(5 / group.Eigenvalues.Tangential, group.Normal.Value, 1e-8);
    }

    private static Mesh Layer(CellType type) =>
        ReferenceCell.Of(type).Dimension == 2 ? StructuredMeshes.Rectangle(type, 4, 3, 2, Height) : StructuredMeshes.Box(type, 2, 2, 2, 2, 1, Height);

    private static TraceEigenvalues Of(Problem problem, string group) =>
        UniquenessCheck.Run(problem with { Contacts = [problem.Mesh.Contact(group)] }).Groups[0].Eigenvalues;
}
