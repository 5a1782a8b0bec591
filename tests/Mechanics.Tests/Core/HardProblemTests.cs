using Hemivar.Solver.Newton;
using Hemivar.Solver.Systems;

namespace Hemivar.Mechanics.Tests;

/// <summary>
/// Situations in which contact solvers are known to fail.
/// Each is solved directly and by multigrid, and each result is checked against the inclusion itself.
/// </summary>
public class HardProblemTests(ITestOutputHelper output)
{
    private static readonly Mesh Block = StructuredMeshes.Rectangle(CellType.Tri3, 48, 12, width: 2);

    [Theory]
    [InlineData(0.5, 2)]
    [InlineData(0.9, 2)]
    [InlineData(1.5, 2)]
    [InlineData(0.5, 3)]
    [InlineData(0.9, 3)]
    [InlineData(1.5, 3)]
    public void Large_Coulomb_friction(double mu, int dimension) =>
        Verify(Bent(dimension == 2 ? Block : StructuredMeshes.Box(CellType.Tet4, 10, 5, 3, width: 2), new Signorini { Gap = 2e-3 }, new Coulomb { Mu = mu }));

    [Theory]
    [InlineData(0, 0.3)]
    [InlineData(1e-17, 0.9)]
    public void The_units_change_neither_the_answer_nor_the_work(double epsilon, double mu)
    {
        // A 10 mm steel block in m and Pa, in mm and MPa, and in µm and N/µm².
        var results = new[] { (Length: 1.0, Stress: 1.0), (Length: 1e3, Stress: 1e-6), (Length: 1e6, Stress: 1e-12) }.Select(unit =>
        {
            var mesh = StructuredMeshes.Rectangle(CellType.Tri3, 40, 10, 0.02 * unit.Length, 0.01 * unit.Length);
            var solution = Verify(Body(mesh, Elastic(2.1e11 * unit.Stress)) with
            {
                Supports = [new("top", mesh.NodesOn("top"), 4e-6 * unit.Length, -5e-6 * unit.Length, null)],
                Contacts = [mesh.Contact("bottom", new Signorini(), new Coulomb { Mu = mu })],
                Epsilon = epsilon * unit.Length / unit.Stress,
            });
            return (solution.History.Count, Motion: solution.MaxDisplacement / unit.Length, Pressure: solution.Contacts[0].MaxPressure / unit.Stress);
        }).ToList();

        Assert.InRange(results.Max(result => result.Count) - results.Min(result => result.Count), 0, 2);
        Assert.All(results, result => AssertNear(results[0].Motion, result.Motion, 1e-9));
        Assert.All(results, result => AssertNear(results[0].Pressure, result.Pressure, 1e-8));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void A_stiffness_contrast_of_a_million(bool inLayers, bool stiffFirst)
    {
        var first = Block.CellsWhere(at => inLayers ? at.Y < 0.5 : at.X < 1);
        Verify(Bent(Block, new Signorini { Gap = 1e-9 }, new Coulomb { Mu = 0.3 }) with
        {
            Materials = [new(first, Everywhere(Elastic(stiffFirst ? 1e9 : 1e3))), new([.. Block.AllCells().Except(first)], Everywhere(Elastic(stiffFirst ? 1e3 : 1e9)))],
        });
    }

    [Theory]
    [InlineData(CellType.Tri6)]
    [InlineData(CellType.Quad9)]
    public void A_nearly_incompressible_material(CellType type)
    {
        var mesh = StructuredMeshes.Rectangle(type, 24, 8, width: 2);
        Verify(Bent(mesh, new Signorini { Gap = 2e-3 }, new Coulomb { Mu = 0.3 }) with { Materials = Body(mesh, Elastic(poisson: 0.499)).Materials });
    }

    [Theory]
    [InlineData(0.1, 20)]
    [InlineData(0.002, 60)]
    public void A_material_that_yields_widely_before_it_finds_its_contact(double hardening, int mostIterations)
    {
        var materials = Body(Block, new Hencky { Young = 1000, Poisson = 0.3, Yield = 3, Hardening = hardening }).Materials;
        Verify(Bent(Block, new Signorini { Gap = 2e-3 }, new Coulomb { Mu = 0.3 }) with { Materials = materials }, mostIterations);
    }

    [Fact]
    public void A_mesh_graded_a_thousand_to_one()
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Tri3, 50, 25, map: at => new(2 - 2 * Graded(1 - at.X), Graded(at.Y), 0));
        Verify(Bent(mesh, new Signorini { Gap = 2e-3 }, new Coulomb { Mu = 0.3 }));

        static double Graded(double share) => (Math.Pow(1400, share) - 1) / 1399;
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-12)]
    public void An_initial_overlap(double epsilon) => Verify(Bent(Block) with
    {
        Contacts = [Block.Contact("bottom", new Signorini(), new Coulomb { Mu = 0.5 }) with { Obstacle = new SphereObstacle(new(1.3, -2, 0), 2.1) }],
        Epsilon = epsilon,
    });

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Saw_tooth_adhesion_and_friction_that_jump_down(double pull)
    {
        var adhesive = Table(-0.03, 0, -0.03, -2, -0.015, -1, -0.015, -3, -0.005, -1.5, -0.005, -3.5, 0, 0);
        var friction = new FrictionFormula { TractionFormula = FormulaOf(s => s < 0.002 ? 1 : s < 0.006 ? 0.6 : 0.2) };
        Verify(Bent(Block, new Signorini(), adhesive, friction) with { Loads = [new SurfaceTraction(Block.FacetsOn("top"), new(1, pull, 0))] });
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e5)]
    [InlineData(1e7)]
    public void Slopes_far_steeper_than_the_smallness_condition_allows(double slope) => Verify(Bent(
        Block, new Signorini { Gap = 0.02 }, Table(0, 0, 0.002, 4, 0.002 + 3 / slope, 1, 0.03, 5), new SlipWeakening { Static = 2, Kinetic = 0.5, Decay = slope / 1.5 }));

    [Fact]
    public void A_slender_beam_whose_forces_are_lost_in_rounding()
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Quad9, 200, 1, width: 1000);
        var solution = (Body(mesh, Elastic(poisson: 0)) with
        {
            Supports = [mesh.Clamp("left")],
            Loads = [new SurfaceTraction(mesh.FacetsOn("right"), new(0, -1e-7, 0))],
        }).Solve();

        AssertNear(4 * 1e-7 * 1e9 / 1000, solution.MaxDisplacement, 1e-5);
        Assert.Contains("rounding lets them balance only to", Assert.Single(solution.Warnings));
    }

    [Theory]
    [InlineData(12, 6, typeof(CondensedSystem))]
    [InlineData(40, 1, typeof(SparseSystem))]
    public void The_system_suits_the_share_of_contact_nodes(int across, int thick, Type expected)
    {
        var mesh = StructuredMeshes.Box(CellType.Hex8, across, across, thick, height: (double)thick / across);
        using var discrete = new Discretisation(Bent(mesh, new Signorini()), new(), new(new()));

        Assert.IsType(expected, discrete.At(1).System);
    }

    private static Problem Bent(Mesh mesh, params Law[] laws) => Body(mesh) with
    {
        Supports = [mesh.Clamp("left")],
        Loads = [new SurfaceTraction(mesh.FacetsOn("top"), mesh.Vector(1, 0.3, Field.Of((at, _) => -3 * at.X)))],
        Contacts = [mesh.Contact("bottom", laws)],
    };

    private Solution Verify(Problem problem, int mostIterations = 40)
    {
        var solution = problem.Solve();
        var iterated = problem.Attempt(LinearSolver.Multigrid);
        output.WriteLine(
            $"{solution.History.Count} iterations, and {iterated.History.Count} by multigrid, {solution.DistanceTo(iterated):0e0} apart");
        Assert.True(iterated.Converged, iterated.Failure);
        Inclusion.Verify(iterated);
        Assert.InRange(solution.DistanceTo(iterated), 0, 1e-7);
        Inclusion.Verify(solution);
        Assert.InRange(solution.History.Count, 1, mostIterations);
        return solution;
    }
}
