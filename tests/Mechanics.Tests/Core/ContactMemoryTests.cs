using Hemivar.Analysis.Studies;
using Hemivar.Solver.Newton;
using static Hemivar.Contracts.DualMath;

namespace Hemivar.Mechanics.Tests;

public class ContactMemoryTests
{
    private static readonly Mesh Square = StructuredMeshes.Rectangle(CellType.Quad4, 2, 2);

    private static readonly Dictionary<string, Law[]> Laws = new()
    {
        ["wear"] = [new Archard { Coefficient = 0.03 }, new Coulomb { Mu = 0.2 }],
        ["rates"] =
        [
            new NormalCompliance { Stiffness = 3000 },
            new NormalDamping { Damping = 200, Gap = 0 },
            new RateWeakening { Static = 0.4, Kinetic = 0.2, Speed = 0.02 },
        ],
        ["adhesion"] = [new Signorini(), new Fremond { NormalStiffness = 300, ShearStiffness = 200, Energy = 1e-4, Viscosity = 2e-3 }],
        ["bond and friction"] = [new Signorini(), Bond(), new Coulomb { Mu = 0.2 }],
        ["dilatant joint"] = [new Dilatant()],
        ["grooves"] =
        [
            new Signorini(),
            new OrthotropicFriction
            {
                Along = FormulaOf((_, p, _) => 0.1 * PositivePart(p)),
                Across = FormulaOf((_, p, _) => 0.3 * PositivePart(p)),
                Direction = new(1, 1, 0),
            },
        ],
    };

    public static MatrixTheoryData<string, Model> EveryLawAndModel => new(Laws.Keys, Enum.GetValues<Model>());

    [Theory]
    [MemberData(nameof(EveryLawAndModel))]
    public void Every_step_of_a_cycle_solves_the_inclusion(string laws, Model model)
    {
        var mesh = model == Model.Solid
            ? StructuredMeshes.Box(CellType.Hex8, 3, 2, 1, height: 0.5)
            : StructuredMeshes.Rectangle(CellType.Tri6, 4, 2, height: 0.5, map: node => node + new Vector3D(1, 0, 0));
        var problem = Body(mesh, model: model) with
        {
            Supports = [Rocking(mesh, "top")],
            Contacts = [mesh.Contact("bottom", Laws[laws])],
            Steps = new(8, 2),
        };
        var (inclusion, steps) = (new Inclusion(), new List<Solution>());

        problem.Solve(step =>
        {
            inclusion.VerifyNext(step);
            steps.Add(step);
        });

        Assert.All(steps, step => Assert.Equal(1, step.Substeps));
        Assert.InRange(steps[^1].History.Count, 8, 8 * 12);
        Assert.All(steps[^1].Contacts[0].States, state => Assert.NotEqual(state.OnSurface, steps[0].Contacts[0].States[0].OnSurface));
    }

    [Theory]
    [InlineData("wear")]
    [InlineData("bond and friction")]
    [InlineData("dilatant joint")]
    public void Two_bodies_keep_their_states_alike_by_either_linear_solver(string laws)
    {
        var mesh = Parts.Join(("lower", Parts.Block(CellType.Hex8, 3, 2, -0.5, 0)), ("upper", Parts.Block(CellType.Hex8, 4, 2, 0, 0.5)));
        var problem = Body(mesh) with
        {
            Supports = [mesh.Clamp("lower bottom"), Rocking(mesh, "upper top")],
            Contacts = [mesh.Joint("upper", Laws[laws])],
            Steps = new(4),
        };

        var (direct, multigrid) = (problem.Solve(new Inclusion().VerifyNext), problem.Attempt(LinearSolver.Multigrid));

        Assert.True(multigrid.Converged, multigrid.Failure);
        Assert.InRange(multigrid.DistanceTo(direct), 0, 1e-7);
        Assert.All(direct.Contacts[0].States, state => Assert.InRange(state.OnOther.Max(), 0.3 * state.Max, state.Max * (1 + 1e-12)));
    }

    // A bar of unit height is held down by δ, so p = E (δ - w). With w' = k p the wear is δ (1 - exp(-k E t)).
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Wear_follows_its_difference_equation_and_converges_with_order_one_in_the_step(bool isLagged)
    {
        var errors = new[] { 20, 40, 80 }.Select(count =>
        {
            var rule = new Rule("wear", (step, old, _) => old[0] + step.Point.StepLength * 2e-3 * step.Pressure) { IsLagged = isLagged };
            var wear = Worn(new(count), rule).Contacts[0].States[0].Max;
            AssertNear(0.01 * (1 - Math.Pow(isLagged ? 1 - 2.0 / count : 1 / (1 + 2.0 / count), count)), wear, 1e-9);
            return (1.0 / count, Math.Abs(wear - 0.01 * (1 - Math.Exp(-2))));
        });

        Assert.InRange(Order.Fit(errors.ToList()), 0.97, 1.03);
    }

    [Fact]
    public void Two_states_that_wear_off_a_thousand_times_the_compression_are_solved_together()
    {
        // Both add to the gap: w₁ = p and w₂ = 3 p, with p = E (δ - 4 p).
        var solution = Worn(new(1), new Rule("pin", (step, _, _) => step.Pressure), new Rule("disc", (step, _, _) => 3 * step.Pressure));

        AssertNear(10.0 / 4001, solution.Contacts[0].States[0].Min, 1e-8);
        AssertNear(30.0 / 4001, solution.Contacts[0].States[1].Max, 1e-8);
        Assert.InRange(solution.History.Count, 1, 6);
    }

    // D = N (ν + μ e)(ν + b e)ᵀ, so a point that sinks by what its slip wears off meets no resistance.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_factor_holds_the_constraint_that_wear_tilts(bool axisIsAcross)
    {
        const double stiff = 1e8, mu = 0.3, tilt = -0.05;
        var slip = new Hemivar.Mechanics.Laws.Tangential(0.6, 0.8);
        Hemivar.Mechanics.Laws.TangentialSlope friction = axisIsAcross ? new(slip.Perpendicular, 7, stiff * mu * tilt) : new(slip, stiff * mu * tilt, 7);
        var slope = new Contact.LocalSlope(stiff, friction, stiff * mu * slip) { PressureCoupling = stiff * tilt * slip };

        var held = slope.DefiniteWithTilt();

        var free = held.Apply(new(-tilt, slip));
        Assert.InRange(Math.Abs(free.Normal) + free.Tangential.Length, 0, 1e-6);
        Assert.Equal(7, held.Friction.Apply(slip.Perpendicular).Length, 1e-6);
        Assert.Equal((stiff, held.Coupling), (held.Normal, held.PressureCoupling));
    }

    [Fact]
    public void A_halved_step_leaves_no_trace_of_its_failed_try()
    {
        // The failed try wears a hundred times as fast, and its second state has no value.
        StateRule[] rules =
        [
            new Rule("wear", (step, old, _) => old[0] + (IsLong(step) ? 0.1 : 1e-3) * step.Point.StepLength * step.Pressure),
            new Rule("fussy", (step, _, _) => IsLong(step) ? double.NaN : 0),
        ];

        var (halved, planned) = (Worn(new([0.25, 0.75]), rules), Worn(new([0.25, 0.5, 0.75]), rules));

        Assert.Equal((2, 1), (halved.Substeps, planned.Substeps));
        Assert.InRange(halved.DistanceTo(planned), 0, 1e-10);
        AssertNear(0.01 * (1 - Math.Pow(1.25, -3)), halved.Contacts[0].States[0].Max, 1e-9);

        static bool IsLong(ContactStep step) => step.Point.StepLength > 0.3;
    }

    [Theory]
    [InlineData("rates")]
    [InlineData("bond and friction")]
    public void A_checkpoint_keeps_all_that_a_point_remembers(string laws)
    {
        var problem = Body(Square) with
        {
            Supports = [Rocking(Square, "top")],
            Contacts = [Square.Contact("bottom", Laws[laws])],
            Steps = new(6, 1.5),
        };
        using var saved = new MemoryStream();
        using Simulation first = new(problem), second = new(problem);
        var whole = first.Solve(onStep: step => (step.Step == 4 ? first.Reached : null)?.Write(new(saved)));
        saved.Position = 0;

        var resumed = second.Resume(Solver.Stepping.Checkpoint.Read(new(saved)));

        Assert.InRange(resumed.DistanceTo(whole), 0, 1e-9);
    }

    [Fact]
    public void The_work_of_a_cycle_is_what_the_bond_has_dissipated_and_that_to_failure_is_its_fracture_energy()
    {
        // The bond has its strength 1 at an opening of 0.001 and fails at 0.008, and the bar adds p / E. The steps end on every
        // corner of the path, so the trapezoidal rule is exact. At an opening of 0.0045 half of G = 0.004 is spent.
        double[] lifts = [0, 0.002, 0.005, 0, -0.003, 0, 0.005, 0.008, 0.02, 0];
        var problem = Body(Square, Elastic(poisson: 0)) with
        {
            Supports = [new("top", Square.NodesOn("top"), 0, Field.Of((_, t) => lifts[(int)t]), null)],
            Contacts = [Square.Contact("bottom", new Signorini(), Bond())],
            Steps = new(9, 9),
        };
        List<double> forces = [0];

        var last = problem.Solve(step => forces.Add(step.Supports[0].Force.Y));

        AssertNear(0.002, WorkUpTo(5), 1e-8);
        AssertNear(0.004, WorkUpTo(9), 1e-8);
        Assert.Equal(1, last.Contacts[0].States[0].Min);

        double WorkUpTo(int step) => Enumerable.Range(1, step).Sum(n => (forces[n] + forces[n - 1]) / 2 * (lifts[n] - lifts[n - 1]));
    }

    [Fact]
    public void A_barrier_is_solved_without_steps_but_a_law_that_just_ends_is_at_fault()
    {
        // p = E (δ - r) = -5 log(1 - r / 0.005), where δ = 0.01 is twice as far as the law goes.
        var barrier = Pressed(new NormalFormula { PressureFormula = FormulaOf(r => -5 * Log(1 - PositivePart(r) / 0.005)) }).Solve();
        var ending = Pressed(new NormalFormula { PressureFormula = FormulaOf(r => 1 - Sqrt(1 - PositivePart(r) / 0.005)) });

        var point = barrier.Contacts[0].Points[0];
        AssertNear(1000 * (0.01 - point.Penetration), point.Pressure, 1e-9);
        AssertNear(-5 * Math.Log(1 - point.Penetration / 0.005), point.Pressure, 1e-9);
        Assert.Contains("r = 0.005", Assert.Throws<LawFaultException>(() => ending.Attempt()).Message);
    }

    [Fact]
    public void Friction_needs_no_value_at_the_pressure_of_a_trial()
    {
        // The first step meets no resistance and overshoots. The solution has p = 10 - 1000 r = 10 - 10 (p / 40)^½, below 7.
        var layer = new NormalFormula { PressureFormula = FormulaOf(r => 4e5 * Pow(PositivePart(r), 2)) };
        var friction = new FrictionFormula { TractionFormula = FormulaOf((_, _, p) => Sqrt(7 - p)) };

        AssertNear(6.096118, Pressed(layer, friction).Solve().Contacts[0].MaxPressure, 1e-6);
    }

    private static Cohesive Bond() => new() { Stiffness = 1000, Strength = 1, Energy = 0.004, ShearStrength = 1.5, ShearEnergy = 0.008 };

    // Pressed, tilted until one side lifts, and sheared to and fro.
    private static Support Rocking(Mesh mesh, string group)
    {
        var middle = mesh.Nodes.Average(node => node.X);
        var motion = mesh.Vector(
            Field.Of((_, t) => 0.004 * Math.Sin(Math.PI * t)),
            Field.Of((_, t) => 0.002 * t),
            Field.Of((at, t) => -0.002 * Math.Min(4 * t, 1) + 0.012 * (at.X - middle) * Math.Sin(1.3 * t)));
        return new(group, mesh.NodesOn(group), motion.X, motion.Y, mesh.Dimension == 3 ? motion.Z : null);
    }

    private static Problem Pressed(params Law[] laws) => Body(Square, Elastic(poisson: 0)) with
    {
        Supports = [new("top", Square.NodesOn("top"), 0, -0.01, null)],
        Contacts = [Square.Contact("bottom", laws)],
    };

    private static Solution Worn(LoadSteps steps, params StateRule[] rules) =>
        (Pressed() with { Contacts = [new("bottom", Square.FacetsOn("bottom"), [new WornBase()]) { States = rules }], Steps = steps })
            .Solve();

    private sealed class Rule(string name, Func<ContactStep, double[], double[], double> next) : StateRule(name)
    {
        public override double Next(in ContactStep step, ReadOnlySpan<double> old, ReadOnlySpan<double> now) =>
            next(step, old.ToArray(), now.ToArray());
    }

    /// <summary>Signorini's law, with the sum of the states as its gap.</summary>
    private sealed class WornBase : LawField
    {
        public override string Name => "worn-base";

        public override Role Role => Role.Penalty;

        public override bool VariesInSpace => true;

        public override bool VariesInTime => false;

        public override Law At(Vector3D position, double time) => new Signorini();

        public override Law At(in ContactPoint point, double[] states) => new Signorini { Gap = states.Sum() };

        public override bool Reads(int state) => true;
    }

    /// <summary>A rough joint that rises as it is sheared, and whose shear does not return the favour.</summary>
    private sealed class Dilatant : CoupledLaw
    {
        public override Dual Pressure(Dual r, DualVector stepSlip, ContactPoint point) =>
            4000 * PositivePart(r + 50 * point.TotalSlip(stepSlip).LengthSquared);

        public override Dual Potential(DualVector stepSlip, FrictionState state) =>
            150 * state.Point.TotalSlip(stepSlip).LengthSquared + 0.1 * state.Pressure * stepSlip.Length;
    }
}
