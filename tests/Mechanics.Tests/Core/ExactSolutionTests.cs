using Hemivar.Mechanics.Elements;
using static Hemivar.Contracts.DualMath;

namespace Hemivar.Mechanics.Tests;

public class ExactSolutionTests
{
    private const double Lambda = 600;
    private const double Mu = 400;
    private const double Size = 1e-3;

    [Theory]
    [InlineData(CellType.Tri3, ContactQuadrature.Nodal, 1)]
    [InlineData(CellType.Tri3, ContactQuadrature.Gauss, 1)]
    [InlineData(CellType.Quad4, ContactQuadrature.Nodal, 1)]
    [InlineData(CellType.Tri6, ContactQuadrature.Nodal, 2)]
    public void The_normal_compliance_solution_is_reached_at_the_order_of_the_cells(CellType type, ContactQuadrature quadrature, int order)
    {
        var (coarse, fine) = (NormalComplianceError(type, quadrature, 8), NormalComplianceError(type, quadrature, 16));

        Assert.Equal(order, Math.Log2(coarse.V / fine.V), 0.08);
        Assert.Equal(order + 1, Math.Log2(coarse.L2 / fine.L2), 0.2);
    }

    [Theory]
    [InlineData(CellType.Tri6, 8)]
    [InlineData(CellType.Quad8, 8)]
    [InlineData(CellType.Quad9, 8)]
    [InlineData(CellType.Tet10, 3)]
    [InlineData(CellType.Hex20, 2)]
    [InlineData(CellType.Hex27, 2)]
    public void Quadratic_cells_converge_at_second_order(CellType type, int count)
    {
        Assert.Equal(2, Math.Log2(SmoothError(type, count) / SmoothError(type, 2 * count)), 0.15);
    }

    [Theory]
    [InlineData(CellType.Tri6)]
    [InlineData(CellType.Quad8)]
    [InlineData(CellType.Tet10)]
    [InlineData(CellType.Hex20)]
    [InlineData(CellType.Hex27)]
    public void The_pressure_on_quadratic_cells_does_not_oscillate(CellType type)
    {
        var mesh = ReferenceCell.Of(type).Dimension == 2 ? StructuredMeshes.Rectangle(type, 10, 2, 2, 0.4) : StructuredMeshes.Box(type, 10, 2, 2, 2, 0.4, 0.4);

        // With ν = 0 the pressure 1 + x goes straight through the body, if its side may bend as u_x = height² / 2E.
        var side = new Support("left", mesh.NodesOn("left"), Field.Of((at, _) => Pow(mesh.Dimension == 2 ? at.Y : at.Z, 2) / 2000), null, null);
        var contact = (Body(mesh, Elastic(poisson: 0)) with
        {
            Supports = mesh.Dimension == 2 ? [side] : [side, mesh.Roller("front", 1)],
            Loads = [new SurfacePressure(mesh.FacetsOn("top"), Field.Of((at, _) => 1 + at.X))],
            Contacts = [mesh.Contact("bottom", new Signorini())],
        }).Solve().Contacts[0];

        Assert.All(contact.Surface.Vertices, vertex => AssertNear(1 + vertex.Point.Position.X, vertex.Pressure, 1e-8));
    }

    [Fact]
    public void A_thick_tube_under_inner_pressure_follows_Lame()
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Quad9, 16, 1, map: at => at + new Vector3D(1, 0, 0));
        var solution = (Body(mesh, model: Model.Axisymmetric) with
        {
            Supports = [mesh.Roller("bottom", 1), mesh.Roller("top", 1)],
            Loads = [new SurfacePressure(mesh.FacetsOn("left"), 3)],
            Probes = [new("bore", new(1, 0.5, 0))],
        }).Solve();

        // With radii 1 and 2: u = (1 + ν) / E × p / 3 × ((1 - 2ν) r + 4 / r), and the hoop stress is p / 3 × (1 + 4 / r²).
        AssertNear(1.3e-3 * 4.4, solution.Probes[0].Displacement.X, 1e-6);
        AssertNear(5, solution.Probes[0].Stress[2], 2e-3);
    }

    // u = k (2xy + xy², -x² (1 + y)), with the pressure (λ + 2μ) r₊ on y = 0.
    private static ErrorNorms NormalComplianceError(CellType type, ContactQuadrature quadrature, int count)
    {
        var mesh = StructuredMeshes.Rectangle(type, 2 * count, count, width: 2);
        var alongX = Field.Of((at, _) => Size * ((Lambda + 2 * Mu) * (2 * at.Y + at.Y * at.Y) - Lambda * at.X * at.X));
        var alongY = Field.Of((at, _) => Size * (Lambda * (2 * at.Y + at.Y * at.Y) - (Lambda + 2 * Mu) * at.X * at.X));
        return (Body(mesh, new LinearElastic { Lambda = Lambda, Mu = Mu }) with
        {
            Supports = [mesh.Clamp("left")],
            Loads =
            [
                new BodyForce(mesh.AllCells(), new(Field.Of((at, _) => 2 * Lambda * Size * at.X), Field.Of((at, _) => -2 * Lambda * Size * (1 + at.Y)), 0)),
                new SurfaceTraction(mesh.FacetsOn("top"), new(0, alongY, 0)),
                new SurfaceTraction(mesh.FacetsOn("right"), new(alongX, 0, 0)),
            ],
            Contacts = [mesh.Contact("bottom", new NormalCompliance { Stiffness = Lambda + 2 * Mu }) with { Quadrature = quadrature }],
            Exact = new(Field.Of((at, _) => Size * at.X * (2 * at.Y + at.Y * at.Y)), Field.Of((at, _) => -Size * at.X * at.X * (1 + at.Y)), 0),
        }).Solve().Error;
    }

    // The gradient of a harmonic function is in equilibrium without a body force.
    private static double SmoothError(CellType type, int count)
    {
        var mesh = StructuredMeshes.Unit(type, count);
        var exact = mesh.Dimension == 2
            ? new VectorField(Field.Of((at, _) => Exp(at.X) * Sin(at.Y)), Field.Of((at, _) => Exp(at.X) * Cos(at.Y)), 0)
            : new VectorField(
                Field.Of((at, _) => Exp(at.X) * Sin(0.6 * at.Y + 0.8 * at.Z)), Field.Of((at, _) => 0.6 * Exp(at.X) * Cos(0.6 * at.Y + 0.8 * at.Z)),
                Field.Of((at, _) => 0.8 * Exp(at.X) * Cos(0.6 * at.Y + 0.8 * at.Z)));
        var boundary = mesh.Topology.OuterFacets.SelectMany(mesh.NodesOf).Distinct().ToArray();
        return (Body(mesh) with { Supports = [new("all", boundary, exact.X, exact.Y, exact.Z)], Exact = exact }).Solve().Error.V;
    }
}
