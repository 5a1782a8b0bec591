using static Hemivar.Contracts.DualMath;

namespace Hemivar.Mechanics.Tests;

public class PatchTests
{
    public static TheoryData<CellType> Types => StructuredMeshes.AllTypes;

    public static MatrixTheoryData<CellType, ContactQuadrature> TypesAndRules =>
        new([.. StructuredMeshes.PlaneTypes, .. StructuredMeshes.SolidTypes], Enum.GetValues<ContactQuadrature>());

    public static MatrixTheoryData<CellType, Model> PlaneTypesAndModels => new(StructuredMeshes.PlaneTypes, [Model.PlaneStrain, Model.PlaneStress, Model.Axisymmetric]);

    [Theory]
    [MemberData(nameof(Types))]
    public void A_linear_displacement_is_reproduced_on_curved_cells(CellType type)
    {
        var mesh = StructuredMeshes.Unit(type, 3, Distort);
        var exact = new VectorField(
            Field.Of((at, _) => 1e-3 * (at.X + 2 * at.Y - at.Z)), Field.Of((at, _) => 1e-3 * (0.5 * at.X - at.Y + 3 * at.Z)),
            mesh.Dimension == 2 ? 0 : Field.Of((at, _) => 1e-3 * (2 * at.X + at.Y + at.Z)));
        var boundary = mesh.Topology.OuterFacets.SelectMany(mesh.NodesOf).Distinct().ToArray();

        var solution = (Body(mesh) with { Supports = [new("all", boundary, exact.X, exact.Y, exact.Z)], Exact = exact }).Solve();

        Assert.InRange(solution.Error.V, 0, 1e-13);
        Assert.InRange(solution.Error.L2, 0, 1e-14);
        Assert.All(solution.Fields.Strain.Chunk(6), strain => AssertNear(1.25e-3, strain[3], 1e-10));
    }

    [Theory]
    [MemberData(nameof(TypesAndRules))]
    public void A_uniform_pressure_passes_through_every_facet_type(CellType type, ContactQuadrature quadrature)
    {
        var mesh = StructuredMeshes.Unit(type, 3, Distort);
        var problem = Body(mesh) with
        {
            Supports = mesh.Dimension == 2 ? [mesh.Roller("left", 0)] : [mesh.Roller("left", 0), mesh.Roller("front", 1)],
            Loads = [new SurfacePressure(mesh.FacetsOn("top"), 5)],
            Contacts = [mesh.Contact("bottom", new Signorini()) with { Quadrature = quadrature }],
        };

        foreach (var epsilon in new[] { 0, 1e-4 })
        {
            var contact = (problem with { Epsilon = epsilon }).Solve().Contacts[0];

            Assert.All(contact.Points.Concat(contact.Surface.Vertices), point => AssertNear(5, point.Pressure, 1e-8));
            Assert.All(contact.Points, point => Assert.True(point.Weight > 0));
            Assert.Equal(5 * epsilon, contact.MaxViolation, 1e-11);
            AssertNear(5, contact.Force[mesh.Dimension - 1], 1e-10);
        }
    }

    [Theory]
    [MemberData(nameof(PlaneTypesAndModels))]
    public void Each_plane_model_has_its_own_strain_under_a_uniform_pressure(CellType type, Model model)
    {
        var mesh = StructuredMeshes.Unit(type, 3, Distort);
        var solution = (Body(mesh, model: model) with
        {
            Supports = model == Model.Axisymmetric ? [] : [mesh.Roller("left", 0)],
            Loads = [new SurfacePressure(mesh.FacetsOn("top"), 5)],
            Contacts = [mesh.Contact("bottom", new Signorini())],
            Probes = [new("corner", new(1, 1, 0))],
        }).Solve();

        var (across, along) = model == Model.PlaneStrain ? (0.39 * 5e-3, -0.91 * 5e-3) : (0.3 * 5e-3, -5e-3);
        var (area, hoop) = model == Model.Axisymmetric ? (Math.PI, across) : (1, 0);
        AssertNear(across, solution.Probes[0].Displacement.X, 1e-9);
        AssertNear(along, solution.Probes[0].Displacement.Y, 1e-9);
        AssertNear(Math.Sqrt(area * (across * across + along * along + hoop * hoop)), solution.NormV, 1e-9);
        AssertNear(5 * area, solution.Contacts[0].Force.Y, 1e-9);
        Assert.All(solution.Contacts[0].Surface.Vertices, point => AssertNear(5, point.Pressure, 1e-8));
        Assert.Equal(model == Model.PlaneStrain ? -1.5 : 0, solution.Probes[0].Stress[2], 1e-8);
        Assert.Equal(model == Model.PlaneStrain ? 0 : across, solution.Fields.Strain[2], 1e-11);
    }

    [Theory]
    [InlineData(CellType.Quad4, Model.PlaneStress)]
    [InlineData(CellType.Tet4, Model.Solid)]
    [InlineData(CellType.Tri6, Model.Axisymmetric)]
    public void A_Hencky_bar_beyond_yield_stretches_as_its_law_says(CellType type, Model model)
    {
        var mesh = StructuredMeshes.Unit(type, 2);
        var up = mesh.Dimension - 1;
        var solution = (Body(mesh, new Hencky { Young = 1000, Poisson = 0.25, Yield = 4, Hardening = 0.1 }, model) with
        {
            Supports = [mesh.Roller("left", 0), mesh.Roller("bottom", up), .. up == 2 ? [mesh.Roller("front", 1)] : Array.Empty<Support>()],
            Loads = [new SurfacePressure(mesh.FacetsOn("top"), -6)],
        }).Solve();

        // ε = σ / 9K + (yield + (σ - yield) / hardening) / 3G, with K = 2000/3 and G = 400.
        AssertNear(6.0 / 6000 + (4 + 2 / 0.1) / 1200, solution.Fields.Strain[up], 1e-9);
        Assert.All(solution.Fields.VonMises, stress => AssertNear(6, stress, 1e-9));
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void Supports_and_contact_balance_the_loads(CellType type)
    {
        var mesh = StructuredMeshes.Unit(type, 3);
        var solution = (Body(mesh) with
        {
            Supports = [mesh.Clamp("left")],
            Loads =
            [
                new BodyForce(mesh.AllCells(), mesh.Vector(0, 0, Field.Of((at, _) => -2 * at.X))),
                new SurfaceTraction(mesh.FacetsOn("top"), mesh.Vector(3, 0, Field.Of((at, _) => -8 * at.X))),
            ],
            Contacts = [mesh.Contact("bottom", new Signorini { Gap = 1e-3 }, new Coulomb { Mu = 0.3 })],
        }).Solve();

        var loads = mesh.Vector(3, 0, -5).At(default, 1);
        Assert.InRange((solution.LoadForce - loads).Length, 0, 1e-12);
        Assert.InRange((solution.Supports[0].Force + solution.Contacts[0].Force + loads).Length, 0, 1e-9);
        Assert.InRange(solution.Contacts[0].Force.Length, 1, 5);
    }

    [Fact]
    public void A_material_that_is_no_gradient_is_solved_too()
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Tri3, 16, 8, width: 2);

        Inclusion.Verify((Body(mesh, new Skewed()) with
        {
            Supports = [mesh.Clamp("left")],
            Loads = [new SurfaceTraction(mesh.FacetsOn("top"), mesh.Vector(1, 0, Field.Of((at, _) => -3 * at.X)))],
            Contacts = [mesh.Contact("bottom", new Signorini { Gap = 2e-3 }, new Coulomb { Mu = 0.3 })],
        }).Solve());
    }

    // Moves the nodes inside and along the sides, and leaves the unit square or cube as it is.
    private static Vector3D Distort(Vector3D at) => at + 0.04 * new Vector3D(
        double.SinPi(at.X) * Math.Cos(2 * at.Y + at.Z), double.SinPi(at.Y) * Math.Sin(1 + 3 * at.X - at.Z), double.SinPi(at.Z) * Math.Cos(at.X + 2 * at.Y));

    private sealed class Skewed : Material
    {
        public override SymmetricTensor Stress(SymmetricTensor strain) =>
            800 * strain + 500 * strain.Trace * SymmetricTensor.Identity + 600 * new SymmetricTensor(strain.YY, -strain.XX, 0, 0.001 * Tanh(1000 * strain.XY), 0, 0);
    }
}
