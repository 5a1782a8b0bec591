using Hemivar.Analysis.Studies;
using static Hemivar.Contracts.DualMath;

namespace Hemivar.Mechanics.Tests;

public class MaterialMemoryTests
{
    private static readonly Mesh Square = StructuredMeshes.Rectangle(CellType.Quad4, 2, 2);
    private static readonly Mesh Cube = StructuredMeshes.Box(CellType.Hex8, 1, 1, 1);

    /// <summary>The models in which a body can have a stress along one axis alone.</summary>
    public static TheoryData<Model> Uniaxial => [Model.Solid, Model.PlaneStress, Model.Axisymmetric];

    public static MatrixTheoryData<string, Model> EveryMaterialAndModel => new(Names, Enum.GetValues<Model>());

    [Theory]
    [MemberData(nameof(Uniaxial))]
    public void Creep_under_a_held_pull_converges_with_order_one_in_the_step(Model model)
    {
        // With a dashpot of τ = 0.5 times the spring, the strain under σ = 2 is (σ / E) (1 - exp(-t / τ)).
        var creeping = new KelvinVoigt { Young = 1000, Poisson = 0.25, ViscosityLambda = 200, ViscosityMu = 200 };
        var errors = new[] { 20, 40, 80 }.Select(count =>
            (1.0 / count, Math.Abs(Stretch(Pulled(creeping, model, 2, new(count)).Solve()) - 0.002 * (1 - Math.Exp(-2)))));
        Assert.InRange(Order.Fit(errors), 0.98, 1.02);
    }

    [Theory]
    [InlineData(1e-8)]
    [InlineData(2e-10)]
    public void A_very_short_step_after_a_long_creep_has_the_friction_of_a_short_one(double length)
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Tri3, 4, 2, width: 2);
        var problem = Body(mesh, Named("kelvin-voigt")) with
        {
            Supports = [new("top", mesh.NodesOn("top"), Field.Of((_, t) => 0.001 * Min(t, 2 - t)), null, null)],
            Loads = [new SurfacePressure(mesh.FacetsOn("top"), Field.Of((_, t) => t > 1 ? 1.1 : 1))],
            Contacts = [mesh.Contact("bottom", new Signorini(), new Coulomb { Mu = 0.3 })],
        };

        // As dt → 0 the dashpot alone answers the change of the data, so the forces have a limit.
        Vector3D ForceAfter(double step) => (problem with { Steps = new([1, 1 + step]) }).Solve().Contacts[0].Force;

        AssertNear(2.2, ForceAfter(length).Y, 1e-5);
        AssertNear(ForceAfter(1e-5).X, ForceAfter(length).X, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Uniaxial))]
    public void Relaxation_after_a_ramp_is_exact_for_any_steps(Model model)
    {
        var relaxing = new Prony { Young = 1000, Poisson = 0.3, Terms = [[0.8, 0.3], [0.5, 1e7]] };
        var solution = Stretched(relaxing, model, Field.Of((_, t) => 0.001 * Min(t, 1)), new([0.1, 1, 1.05, 1.5])).Solve();

        // A term keeps g τ (1 - exp(-1/τ)) exp(-(t - 1)/τ) of the stress. For the slow one that is g (1 - t'/τ), with t' = 1.
        var expected = 1 + 0.8 * 0.3 * (1 - Math.Exp(-1 / 0.3)) * Math.Exp(-0.5 / 0.3) + 0.5 * (1 - 1e-7);
        AssertNear(expected, Tension(solution), 1e-11);
    }

    [Theory]
    [MemberData(nameof(Uniaxial))]
    public void A_plastic_bar_unloads_elastically_and_its_loop_is_the_work_of_its_plastic_strain(Model model)
    {
        // H = 3μ h / (1 - h) = 300. Pulled to 6 and pushed to -7.5, it yields by 2 / H and then back by 1.5 / H.
        var plastic = new VonMises { Young = 1000, Poisson = 0.25, Yield = 4, Hardening = 0.2 };
        double[] stresses = [0, 4, 6, 0, -6, -7.5, 0];
        var steps = new List<Solution>();
        Pulled(plastic, model, Field.Of((_, t) => stresses[(int)t]), new(6, 6)).Solve(steps.Add);
        double[] strains = [0, .. steps.Select(Stretch)];
        AssertNear(2.0 / 300, strains[3], 1e-9);
        AssertNear(0.5 / 300, strains[6], 1e-9);

        var alpha = steps[^1].MaterialStates.Single(state => state.Name == "equivalent-plastic-strain");
        Assert.All(alpha.CellMeans.Append(alpha.Min).Append(alpha.Max), value => AssertNear(3.5 / 300, value, 1e-9));
        var work = Enumerable.Range(1, 6).Sum(n => (stresses[n] + stresses[n - 1]) / 2 * (strains[n] - strains[n - 1]));
        AssertNear(4 * alpha.Max + 300 * alpha.Max * alpha.Max / 2, work, 1e-9);
        Assert.All(steps, step => Assert.Empty(step.Warnings));
    }

    [Fact]
    public void The_work_of_a_load_cycle_is_what_the_spring_stores_and_the_dashpot_and_the_scheme_dissipate()
    {
        // With ν = 0 and λ_v = 0, σ = E ε + 2μ_v Δε/dt. So each step has f·Δu = Δ(E ‖u‖²/2) + (E/2 + 2μ_v/dt) ‖Δu‖², in the
        // V-norm.
        var mesh = StructuredMeshes.Rectangle(CellType.Tri6, 4, 2, width: 2);
        var problem = Body(mesh, new KelvinVoigt { Young = 1000, Poisson = 0, ViscosityMu = 60 }) with
        {
            Supports = [mesh.Clamp("left")],
            Loads = [new SurfacePressure(mesh.FacetsOn("top"), Field.Of((_, t) => Math.Sin(2 * Math.PI * t)))],
            Steps = new([0.1, 0.2, 0.3, 0.6, 0.7, 0.8, 1]),
        };
        var (before, work, lost) = (new double[2 * mesh.Nodes.Length], 0.0, 0.0);
        var unit = Assembly.LoadVector.Of(problem, 0.25);
        var last = problem.Solve(step =>
        {
            var change = step.Displacement.Zip(before, (now, then) => now - then).ToArray();
            work += Math.Sin(2 * Math.PI * step.Time) * Numerics.Vectors.Dot(unit, change);
            lost += (500 + 120 / step.StepLength) * Math.Pow(Elements.Norms.V(mesh, problem.Model, change), 2);
            before = step.Displacement;
        });
        AssertNear(work, 500 * last.NormV * last.NormV + lost, 1e-9);
        Assert.Empty(last.Warnings);
    }

    [Fact]
    public void Plasticity_equals_hencky_under_a_proportional_load()
    {
        var shear = new Support("all", Square.NodesWhere(_ => true), Field.Of((x, t) => t * (0.02 * x.Y + 0.01 * x.X)), 0, null);
        double[] Stress(Material material) =>
            (Body(Square, material) with { Supports = [shear], Steps = new(5) }).Solve().Fields.Stress;

        var expected = Stress(new Hencky { Young = 1000, Poisson = 0.3, Yield = 4, Hardening = 0.1 });
        Assert.Equal(expected, Stress(Named("von-mises")), (a, b) => Math.Abs(a - b) < 1e-11);
    }

    [Theory]
    [MemberData(nameof(EveryMaterialAndModel))]
    public void Every_step_of_a_cycle_with_friction_and_heat_solves_the_inclusion(string material, Model model)
    {
        var problem = Cycle(Named(material), model, 4);
        var inclusion = new Inclusion();
        var last = problem.Solve(inclusion.VerifyNext);
        Assert.Empty(last.Warnings);
        Assert.True(material != "von-mises" || last.MaterialStates[1].Max > 1e-3, "The body must yield.");
    }

    [Theory]
    [MemberData(nameof(EveryMaterialAndModel))]
    public void A_law_that_varies_in_space_and_time_keeps_the_same_history(string material, Model model)
    {
        var uniform = Cycle(Named(material), model, 2);
        var varying = uniform with
        {
            Materials = [uniform.Materials[0] with { Law = Varying((_, _) => Named(material), inTime: true) }],
        };
        AssertNear(uniform.Solve().NormV, varying.Solve().NormV, 1e-9);
    }

    [Fact]
    public void A_step_that_a_fault_halves_leaves_no_trace_of_the_failed_try()
    {
        var steps = new List<Solution>();
        var problem = Cycle(new Impatient(longest: 0.6), Model.PlaneStrain, 4);
        var halved = (problem with { Steps = new([0.5, 1.5, 2]) }).Solve(steps.Add);
        var direct = (problem with { Steps = new(4, 2) }).Solve();
        Assert.Equal([1, 2, 1], steps.Select(step => step.Substeps));
        Assert.Contains("This concerns step 2.", Assert.Single(halved.Warnings));
        Assert.Equal(direct.Displacement, halved.Displacement, (a, b) => Math.Abs(a - b) <= 1e-10 * direct.MaxDisplacement);
        Assert.Equal(direct.MaterialStates[0].CellMeans, halved.MaterialStates[0].CellMeans, (a, b) => Math.Abs(a - b) <= 1e-12);
        Assert.Throws<LawFaultException>(() => Cycle(new Impatient(longest: 1e-3), Model.PlaneStrain, 2).Attempt());
    }

    [Fact]
    public void A_block_that_is_dragged_comes_to_steady_sliding_in_a_few_iterations_a_step()
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Tri3, 12, 6, width: 2);
        var last = (Body(mesh, Named("kelvin-voigt")) with
        {
            Supports = [new("top", mesh.NodesOn("top"), Field.Of((_, t) => 0.02 * t), null, null)],
            Loads = [new SurfacePressure(mesh.FacetsOn("top"), 4)],
            Contacts = [mesh.Contact("bottom", new Signorini(), new RateWeakening { Static = 0.5, Kinetic = 0.3, Speed = 0.02 })],
            Steps = new(20, 20),
        }).Solve();
        AssertNear(-8 * (0.3 + 0.2 / Math.E), last.Contacts[0].Force.X, 1e-6);
        Assert.InRange(last.History.Count(iteration => iteration.Step > 1), 1, 4 * 19);
    }

    [Fact]
    public void A_linear_material_is_factorised_once_for_each_length_of_step()
    {
        var problem = Cycle(Named("prony"), Model.PlaneStrain, 2) with { Steps = new([0.1, 0.2, 0.3, 0.4, 0.7, 1, 1.3]) };
        using var discrete = new Solver.Newton.Discretisation(problem, new(), new(new()));
        problem.Clock.Follow(problem.Steps);
        Assert.Equal(2, problem.Steps.Times.Select(time => discrete.At(time).Body).Distinct().Count());
    }

    [Theory]
    [InlineData(true, 1, "says IsLinear")]
    [InlineData(false, 1e4, "state 'damage'")]
    public void A_false_declaration_is_the_fault_of_the_law(bool saysLinear, double rate, string words)
    {
        var problem = Pulled(new Damaging(saysLinear, rate), Model.PlaneStress, 2, new(3));
        Assert.Contains(words, Assert.Throws<LawFaultException>(() => problem.Attempt()).Message);
    }

    [Theory]
    [InlineData(Model.Solid, 1)]
    [InlineData(Model.PlaneStress, 1)]
    [InlineData(Model.Axisymmetric, 1)]
    [InlineData(Model.PlaneStrain, 1.3)]
    public void A_heated_body_expands_freely_and_has_a_stress_only_where_it_is_held(Model model, double expansion)
    {
        foreach (var material in
            new Material[] { Elastic(), new Hencky { Young = 1000, Poisson = 0.3, Yield = 2, Hardening = 0.1 } })
        {
            static Problem Heated(Problem problem) =>
                problem with { Materials = [problem.Materials[0] with { ThermalStrain = 1e-3 }] };

            var free = Heated(Pulled(material, model, 0, null)).Solve();
            AssertNear(1e-3 * expansion, Stretch(free), 1e-10);
            Assert.Equal(0, Tension(free), 1e-10);
            Assert.Empty(free.Warnings);
            AssertNear(
                model == Model.PlaneStrain ? -1 / 0.7 : -1, Tension(Heated(Stretched(material, model, 0, null)).Solve()), 1e-10);
        }
    }

    internal static string[] Names => ["kelvin-voigt", "prony", "von-mises"];

    /// <summary>Rollers on the planes of the axes.</summary>
    internal static IEnumerable<Support> Rollers(Mesh mesh) => Enumerable.Range(0, mesh.Dimension).Select(axis => new Support(
        $"{axis}", mesh.NodesWhere(node => node[axis] == 0), axis == 0 ? 0 : null, axis == 1 ? 0 : null, axis == 2 ? 0 : null));

    internal static Material Named(string name) => name switch
    {
        "kelvin-voigt" => new KelvinVoigt { Young = 1000, Poisson = 0.3, ViscosityLambda = 50, ViscosityMu = 300 },
        "prony" => new Prony { Young = 1000, Poisson = 0.3, Terms = [[0.8, 0.3], [0.5, 2]] },
        _ => new VonMises { Young = 1000, Poisson = 0.3, Yield = 4, Hardening = 0.1 },
    };

    // A warming block is pressed unevenly on a rough floor, and half released.
    private static Problem Cycle(Material material, Model model, int cells)
    {
        var mesh = model == Model.Solid
            ? StructuredMeshes.Box(CellType.Hex8, cells, 2, 2)
            : StructuredMeshes.Rectangle(model == Model.PlaneStress ? CellType.Tri3 : CellType.Quad9, cells, cells);
        var push = mesh.Vector(
            Field.Of((x, t) => t * x.X), 0, Field.Of((x, t) => -8 * (1 - 0.6 * Math.Abs(t - 1)) * (0.5 + x.X)));
        return Body(mesh, material, model) with
        {
            Materials = [new(mesh.AllCells(), Everywhere(material)) { ThermalStrain = Field.Of((x, t) => 1e-3 * t * x.Y) }],
            Supports = [mesh.Roller("left", 0)],
            Loads = [new SurfaceTraction(mesh.FacetsOn("top"), push)],
            Contacts = [mesh.Contact("bottom", new Signorini(), new Coulomb { Mu = 0.2 })],
            Steps = new([0.4, 0.7, 1, 1.8]),
        };
    }

    private static Problem OnRollers(Material material, Model model, LoadSteps steps)
    {
        var mesh = model == Model.Solid ? Cube : Square;
        return Body(mesh, material, model) with { Supports = [.. Rollers(mesh)], Steps = steps };
    }

    private static Problem Pulled(Material material, Model model, Field stress, LoadSteps steps)
    {
        var problem = OnRollers(material, model, steps);
        return problem with { Loads = [new SurfaceTraction(problem.Mesh.FacetsWhere(node => node.Y == 1), new(0, stress, 0))] };
    }

    private static Problem Stretched(Material material, Model model, Field strain, LoadSteps steps)
    {
        var problem = OnRollers(material, model, steps);
        return problem with
        {
            Supports = [.. problem.Supports, new("end", problem.Mesh.NodesWhere(node => node.Y == 1), null, strain, null)],
        };
    }

    private static double Stretch(Solution solution) =>
        solution.DisplacementOf(solution.Problem.Mesh.NodesWhere(node => node.Y == 1)[0]).Y;

    private static double Tension(Solution solution) => solution.Fields.Stress[1];

    /// <summary>Plastic, but without a value for a long step once the iteration has got under way.</summary>
    private sealed class Impatient(double longest) : MaterialWithMemory
    {
        private readonly VonMises plastic = (VonMises)Everywhere(Named("von-mises")).At(default, 0);

        [State("ε_p")]
        public TensorState PlasticStrain { get; init; }

        [State("α")]
        public ScalarState Accumulated { get; init; }

        public override void Prepare() => StateLayout.Bind(plastic);

        public override SymmetricTensor Stress(SymmetricTensor strain, MaterialStep timeStep, History history) =>
            timeStep.Length > longest && strain.XY != timeStep.OldStrain.XY
                ? throw new ArithmeticException("The step is too long.")
                : plastic.Stress(strain, timeStep, history);
    }

    private sealed class Damaging(bool saysLinear, double rate) : MaterialWithMemory
    {
        [State("The lost share of the stiffness", AtLeast = 0, AtMost = 1)]
        public ScalarState Damage { get; init; }

        public override bool IsLinear => saysLinear;

        public override SymmetricTensor Stress(SymmetricTensor strain, MaterialStep timeStep, History history)
        {
            history.Set(Damage, history.Old(Damage) + rate * strain.Norm);
            return 1000 * (1 - history.Old(Damage)) * strain;
        }
    }
}
