namespace Hemivar.Mechanics.Tests;

/// <summary>Materials with memory and thermal strain, in every type of cell and in bodies that touch.</summary>
public class MaterialMemoryShapeTests
{
    private static readonly LoadSteps Steps = new([0.4, 1, 1.8]);
    private static readonly Field Heat = Field.Of((_, t) => 2e-3 * t);

    public static TheoryData<CellType> Types => StructuredMeshes.AllTypes;

    // The stress is uniform, so any cells must give what a single one does, in the stress and in every state.
    [Theory]
    [MemberData(nameof(Types))]
    public void A_heated_bar_has_the_same_history_in_any_cells(CellType type)
    {
        var isSolid = ReferenceCell.Of(type).Dimension == 3;
        Model[] models = isSolid ? [Model.Solid] : [Model.PlaneStrain, Model.PlaneStress, Model.Axisymmetric];
        foreach (var (model, name) in models.SelectMany(model => MaterialMemoryTests.Names.Select(name => (model, name))))
        {
            var expected = Bar(StructuredMeshes.Unit(isSolid ? CellType.Hex8 : CellType.Quad4, 1), name, model);
            var found = Bar(StructuredMeshes.Unit(type, 2, Uneven), name, model);
            Assert.All(found.Fields.Stress, (stress, entry) => Assert.Equal(expected.Fields.Stress[entry % 6], stress, 1e-8));
            Assert.Equal(expected.MaterialStates.Count, found.MaterialStates.Count);
            foreach (var (one, other) in expected.MaterialStates.Zip(found.MaterialStates))
            {
                Assert.True(one.Min > 1e-4);
                Assert.All(other.CellMeans, (mean, entry) => Assert.Equal(one.CellMeans[entry % one.Components], mean, 1e-10));
            }
        }

        static Vector3D Uneven(Vector3D point) => point with { X = point.X - 0.3 * Math.Min(point.X, 1 - point.X) };
    }

    [Theory]
    [InlineData(CellType.Tri3, Model.PlaneStress, "von-mises", "kelvin-voigt")]
    [InlineData(CellType.Quad4, Model.PlaneStrain, "prony", "von-mises")]
    [InlineData(CellType.Quad4, Model.Axisymmetric, "kelvin-voigt", "prony")]
    [InlineData(CellType.Hex8, Model.Solid, "prony", "von-mises")]
    public void Two_bodies_that_rub_solve_the_inclusion_in_every_step(CellType type, Model model, string lower, string upper)
    {
        var mesh = Parts.Join(("lower", Parts.Block(type, 2, 2, -1, 0)), ("upper", Parts.Block(type, 3, 2, 0, 1)));
        var push = mesh.Vector(0, 0, Field.Of((x, t) => -8 * (1 - 0.6 * Math.Abs(t - 1)) * (0.5 + x.X)));

        // Where both surfaces of a solid have supports, the solver's rows are not the plain ones that the inclusion knows.
        string[] mirrored = model == Model.Solid ? ["upper"] : ["lower", "upper"];
        var problem = new Problem(mesh, model)
        {
            Materials =
            [
                new(mesh.Group("lower body").Cells, Everywhere(MaterialMemoryTests.Named(lower))),
                new(mesh.Group("upper body").Cells, Everywhere(MaterialMemoryTests.Named(upper))) { ThermalStrain = Heat },
            ],
            Supports = [mesh.Clamp("lower bottom"), .. mesh.SymmetryPlanes(mirrored)],
            Loads = [new SurfaceTraction(mesh.FacetsOn("upper top"), push)],
            Contacts = [mesh.Joint("upper", new Signorini(), new Coulomb { Mu = 0.1 })],
            Steps = Steps,
        };
        var last = problem.Solve(new Inclusion().VerifyNext);
        Assert.Contains(last.Contacts[0].Points, point => point.Status == ContactStatus.Slip);
        Assert.All(last.MaterialStates, state => Assert.True(state.Max > 1e-4));
    }

    private static Solution Bar(Mesh mesh, string material, Model model)
    {
        var stretch = Field.Of((_, t) => 0.02 * (1 - Math.Abs(t - 1)));
        return new Problem(mesh, model)
        {
            Materials = [new(mesh.AllCells(), Everywhere(MaterialMemoryTests.Named(material))) { ThermalStrain = Heat }],
            Supports =
            [
                .. MaterialMemoryTests.Rollers(mesh),
                new("end", mesh.NodesWhere(node => node.Y == 1), null, stretch, null),
            ],
            Steps = Steps,
        }.Solve();
    }
}
