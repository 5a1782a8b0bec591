using Hemivar.Analysis.Studies;
using Hemivar.Meshes.Refining;

namespace Hemivar.Mechanics.Tests.Studies;

public class StudyErrorTests
{
    private static readonly EpsilonPath[] Paths = [new("0", true, _ => 0), new("0.01", true, _ => 0.01), new("0.001", true, _ => 0.001)];

    // The interpolant of x² on a grid of width h differs from it by h / √3 in V and by h² / √30 in L².
    [Theory]
    [InlineData(CellType.Tri3)]
    [InlineData(CellType.Quad4)]
    [InlineData(CellType.Hex8)]
    public void Errors_against_an_exact_solution_and_against_a_finer_mesh_are_the_closed_forms(CellType type)
    {
        var exact = Measure([StructuredMeshes.Unit(type, 1)], 3, isExact: true);
        var computed = Measure([StructuredMeshes.Unit(type, 1)], 3);

        Assert.All(exact.Levels, level =>
        {
            var width = Math.Pow(0.5, level.Index);
            AssertNear(width / Math.Sqrt(3), level.MeshPart.V, 1e-12);
            AssertNear(width * width / Math.Sqrt(30), level.MeshPart.L2, 1e-12);
            AssertNear(Math.Sqrt((width * width - 1.0 / 64) / 3), computed.Levels[level.Index].MeshPart.V, 1e-12);

            // The penalised runs add ε x, which is orthogonal in V to the interpolation error.
            AssertNear(0.01, level.Runs[1].EpsilonPart.V, 1e-10);
            AssertNear(0.01 / Math.Sqrt(3), level.Runs[1].EpsilonPart.L2, 1e-10);
            AssertNear(Math.Sqrt(width * width / 3 + 1e-4), level.Runs[1].Error.V, 1e-12);
            AssertNear(1, exact.EpsilonOrder(level).V, 1e-9);
        });
        AssertNear(1, exact.MeshOrder.V, 1e-10);
        AssertNear(2, exact.MeshOrder.L2, 1e-10);
    }

    [Theory]
    [InlineData(CellType.Tri3, Model.Axisymmetric)]
    [InlineData(CellType.Quad8, Model.PlaneStrain)]
    [InlineData(CellType.Tet4, Model.Solid)]
    [InlineData(CellType.Prism6, Model.Solid)]
    public void Meshes_given_separately_have_the_errors_of_the_same_meshes_nested(CellType type, Model model)
    {
        var coarse = StructuredMeshes.Unit(type, 2, point => new(1 + point.X + 0.3 * point.Y, point.Y, point.Z));
        var nested = Measure([coarse], 2, model: model, field: Swirl).Levels[0].Runs[1].Error;
        var separate = Measure([coarse, Refinement.Uniform(coarse, 1)], 2, model: model, field: Swirl).Levels[0].Runs[1].Error;

        AssertNear(nested.V, separate.V, 1e-7);
        AssertNear(nested.L2, separate.L2, 1e-9);
        AssertNear(nested.H1, separate.H1, 1e-7);

        static Vector3D Swirl(Vector3D point) => new(Math.Sin(point.Y + point.Z), Math.Exp(point.X), point.X * point.Y);
    }

    // u = (y, 0, 0) on the unit square or cube has ∫ |u|² = 1/3, ∫ ε : ε = 1/2 and ∫ |∇u|² = 1.
    [Theory]
    [InlineData(CellType.Tri3, Model.PlaneStrain)]
    [InlineData(CellType.Hex8, Model.Solid)]
    public void The_H1_norm_counts_the_rotation_that_the_V_norm_leaves_out(CellType type, Model model)
    {
        var mesh = StructuredMeshes.Unit(type, 2);
        var shear = mesh.Nodes.SelectMany(node => new[] { node.Y, 0, 0 }.Take(mesh.Dimension)).ToArray();
        var exact = new VectorField(Field.Of((point, _) => point.Y), 0, 0);

        Assert.All([Elements.Norms.Of(mesh, model, shear), Elements.Norms.Error(mesh, model, new double[shear.Length], exact, 1)], norms =>
        {
            AssertNear(Math.Sqrt(0.5), norms.V, 1e-12);
            AssertNear(Math.Sqrt(4.0 / 3), norms.H1, 1e-12);
        });
        Assert.Equal(0, Elements.Norms.Error(mesh, model, shear, exact, 1).H1, 1e-12);
    }

    [Fact]
    public void Meshes_that_are_not_nested_still_give_the_order()
    {
        var result = Measure([.. new[] { 3, 7, 13, 41 }.Select(count => StructuredMeshes.Unit(CellType.Tri3, count))], 4);

        AssertNear(1 / (3 * Math.Sqrt(3)), result.Levels[0].MeshPart.V, 0.01);
        Assert.InRange(Order.Fit(result.AlongLevels(level => level.MeshPart, Norm.V)[..3]), 0.97, 1.03);
    }

    [Fact]
    public void A_failed_reference_gives_way_to_the_finest_level_and_a_failed_run_leaves_a_gap()
    {
        var result = Measure([StructuredMeshes.Unit(CellType.Tri3, 1)], 3, fails: (rung, epsilon) => rung == 3 || (rung, epsilon) == (1, 0.01));

        Assert.Equal(2, result.Reference.Rung);
        Assert.Contains(result.Notes, note => note.Contains("level 2 stands in"));
        AssertNear(Math.Sqrt((1 - 1.0 / 16) / 3), result.Levels[0].MeshPart.V, 1e-12);
        Assert.Equal([false, true, false], result.Levels[1].Runs.Select(run => double.IsNaN(run.Error.V)));
    }

    [Fact]
    public void Only_a_curved_boundary_is_noted()
    {
        Assert.True(IsNoted(StructuredMeshes.Unit(CellType.Tri3, 4, Bend)));
        Assert.True(IsNoted(StructuredMeshes.Unit(CellType.Tri6, 1, Bend)));
        Assert.True(IsNoted(StructuredMeshes.Unit(CellType.Tet4, 3, Bend)));
        Assert.False(IsNoted(StructuredMeshes.Unit(CellType.Tet10, 2)));
        Assert.False(IsNoted(StructuredMeshes.Unit(CellType.Quad4, 4, point => point with { Y = point.Y * (1 + 0.2 * Math.Abs(point.X - 0.5)) })));

        static Vector3D Bend(Vector3D point) => new((1 + point.X) * Math.Cos(point.Y), (1 + point.X) * Math.Sin(point.Y), point.Z);

        static bool IsNoted(Mesh mesh) => Measure([mesh], 1).Notes.Any(note => note.Contains("curved"));
    }

    [Fact]
    public void An_order_is_fitted_to_the_smallest_usable_points()
    {
        AssertNear(1.5, Order.Fit([(1, 7), (0.25, 0.125), (0.04, 0.008), (0.01, 0.001), (0.010001, 5), (1e-3, double.NaN), (1e-4, 0)]), 1e-12);
        Assert.Equal(double.NaN, Order.Fit([(1, 1), (0.5, 0)]));
    }

    // Each "solution" is the interpolant of a field, by default (x², 0), plus (ε x, 0).
    private static StudyResult Measure(
        Mesh[] given, int levels, bool isExact = false, Model? model = null, Func<Vector3D, Vector3D> field = null, Func<int, double, bool> fails = null)
    {
        VectorField exact = new(Field.Of((point, _) => point.X * point.X), 0, 0);
        var plan = new StudyPlan(Body(given[0], model: model) with { Exact = isExact ? exact : null }, new(given), levels, Paths, 1);
        return StudyErrors.Measure(plan, (rung, epsilon) =>
        {
            var mesh = plan.Meshes[rung];
            var values = mesh.Nodes.Select(node => (field?.Invoke(node) ?? exact.At(node, 1)) + new Vector3D(epsilon * node.X, 0, 0));
            double[] displacement = [.. values.SelectMany(value => new[] { value.X, value.Y, value.Z }[..mesh.Dimension])];
            return new(fails?.Invoke(rung, epsilon) is true ? "It failed." : null)
            {
                Displacement = displacement,
                Error = isExact ? Elements.Norms.Error(mesh, plan.Problem.Model, displacement, exact, 1) : null,
            };
        });
    }
}
