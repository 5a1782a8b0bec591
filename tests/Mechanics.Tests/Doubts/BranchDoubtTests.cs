using Hemivar.Analysis.Doubts;

namespace Hemivar.Mechanics.Tests.Doubts;

/// <summary>
/// The doubts about the path of a solution, on a unit block with ν = 0 and E = 1000 whose top is held. On its base the block is a
/// spring of stiffness 1000, so each threshold is known by hand.
/// </summary>
public class BranchDoubtTests
{
    [Theory]
    [InlineData(CellType.Tri3, 900, false)]
    [InlineData(CellType.Tri3, 1100, true)]
    [InlineData(CellType.Hex8, 900, false)]
    [InlineData(CellType.Hex8, 1100, true)]
    public void A_law_that_falls_more_steeply_than_the_body_is_stiff_is_unstable(CellType type, double slope, bool isUnstable)
    {
        var problem = Block(type, (_, _) => 1e-4, Table(-1, slope, 1, -slope));
        var doubt = Survey(problem).SingleOrDefault(doubt => doubt.Kind == DoubtKind.Unstable);

        Assert.Equal(isUnstable, doubt is not null);
        if (isUnstable)
        {
            AssertNear(slope / 1000, doubt.Excess, 0.01);
        }
    }

    // The bond holds until the lift is 0.001 + 4 / 1000, and takes hold again at 0.003.
    [Theory]
    [InlineData(CellType.Quad4, 7)]
    [InlineData(CellType.Quad4, 100)]
    [InlineData(CellType.Tet4, 15)]
    public void A_bond_that_snaps_raises_a_jump_in_the_steps_where_it_does(CellType type, int count)
    {
        var problem = Block(type, (_, t) => 0.0061 * Math.Min(t, 2 - t), new Signorini(), Table(-0.003, 0, -0.001, -4, 0, 0)) with
        {
            Steps = new(2 * count, 2),
        };
        int StepOf(double time) => (int)Math.Ceiling(time * count);

        var jumps = Survey(problem).Where(doubt => doubt.Kind == DoubtKind.Jump);
        Assert.Equal([StepOf(0.005 / 0.0061), StepOf(2 - 0.003 / 0.0061)], jumps.Select(doubt => doubt.Step.Value));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void A_bond_that_softens_a_little_less_than_the_body_is_stiff_raises_nothing(int count) =>
        Assert.Empty(Survey(
            Block(CellType.Quad4, (_, t) => 0.008 * t, new Signorini(), Table(-0.006, 0, -0.001, -4, 0, 0)) with { Steps = new(count) }));

    [Fact]
    public void Looking_for_a_jump_leaves_the_history_as_it_is()
    {
        var problem = Block(CellType.Quad4, (_, t) => 0.0061 * Math.Min(t, 2 - t), new Signorini(), Table(-0.003, 0, -0.001, -4, 0, 0)) with
        {
            Steps = new(9, 1.8),
        };
        List<double> plain = [], surveyed = [];
        problem.Solve(step => plain.Add(step.NormV));
        using var simulation = new Simulation(problem);
        var survey = new DoubtSurvey(simulation);
        simulation.Solve(onStep: step =>
        {
            survey.Examine(step);
            surveyed.Add(step.NormV);
        });

        Assert.Contains(survey.Doubts, doubt => doubt.Kind == DoubtKind.Jump);
        Assert.Equal(plain, surveyed, (one, other) => Math.Abs(one - other) < 1e-12);
    }

    // Between walls the block is a shear spring of stiffness 500. The bound starts to fall with the slope 2 × decay.
    [Theory]
    [InlineData(100, false)]
    [InlineData(2000, true)]
    public void Friction_that_weakens_faster_than_the_body_is_stiff_raises_a_jump(double decay, bool jumps)
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Quad4, 2, 2, 1, 1);
        var problem = Body(mesh, Elastic(poisson: 0)) with
        {
            Supports = [new("top", mesh.NodesOn("top"), Field.Of((_, t) => 0.01 * t), null, null), new("all", mesh.NodesWhere(_ => true), null, 0, null)],
            Contacts = [mesh.Contact("bottom", new SlipWeakening { Static = 3, Kinetic = 1, Decay = decay })],
            Steps = new(7),
        };

        Assert.Equal(jumps, Survey(problem).Any(doubt => doubt.Kind == DoubtKind.Jump));
    }

    [Fact]
    public void A_body_that_its_support_only_carries_along_and_back_raises_no_doubt_about_rounding() =>
        Assert.DoesNotContain(
            Survey(Block(CellType.Tri6, (_, t) => 0.01 * Math.Max(0, Math.Min(t, 2 - t)), new Signorini()) with { Steps = new(4, 4) }),
            doubt => doubt.Kind == DoubtKind.Rounding);

    private static Problem Block(CellType type, Func<DualVector, double, Dual> lift, params Law[] laws)
    {
        var isPlane = ReferenceCell.Of(type).Dimension == 2;
        var mesh = isPlane ? StructuredMeshes.Rectangle(type, 4, 4, 1, 1) : StructuredMeshes.Box(type, 3, 3, 3, 1, 1, 1);
        var all = mesh.NodesWhere(_ => true);
        return Body(mesh, Elastic(poisson: 0)) with
        {
            Supports =
            [
                new("top", mesh.NodesOn("top"), null, isPlane ? Field.Of(lift) : null, isPlane ? null : Field.Of(lift)),
                new("walls", all, 0, isPlane ? null : 0, null),
            ],
            Contacts = [mesh.Contact("bottom", laws)],
        };
    }

    private static IReadOnlyList<Doubt> Survey(Problem problem)
    {
        using var simulation = new Simulation(problem);
        var survey = new DoubtSurvey(simulation);
        Assert.True(simulation.Solve(onStep: survey.Examine).Converged);
        return survey.Doubts;
    }
}
