using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Solutions;

namespace Hemivar.Solver.Stepping;

/// <summary>
/// Solves a step whose gaps and normals are those at x + u. Each round solves with them linearised at the last displacement. The
/// rounds end when the equations hold with the normals of the solution itself, so the residual is that of the true gaps.
/// </summary>
/// <param name="discrete">The problem.</param>
/// <param name="linearisedAt">Sets up the step with its gaps linearised at a pose.</param>
/// <param name="onIteration">Is told the outcome of each linearised solve.</param>
internal sealed class SlidingRounds(Discretisation discrete, Func<Pose, StepSolver> linearisedAt, Action<Assessment> onIteration)
{
    /// <summary>A round usually gains one or two digits. A step that needs more than this is better halved.</summary>
    private const int MostRounds = 60;

    /// <summary>The rounds aim this far below the tolerance, so that the result hardly depends on their number.</summary>
    private const double Margin = 0.1;

    /// <summary>A round overshoots if it takes back more than this share of the change of the round before.</summary>
    private const double MostReversal = 0.25;

    /// <summary>Few motions are soft enough to overshoot, and older rounds were linearised elsewhere.</summary>
    private const int MostRemembered = 4;

    /// <summary>The differences between successive rounds, with those of their changes orthonormal.</summary>
    private readonly List<Round> differences = [];

    private Round? last;
    private bool overshoots;

    /// <summary>Solves the step from the pose in which it begins, a guess and its tractions.</summary>
    public StepOutcome Solve(Pose start, double[] guess, Local[] tractions)
    {
        var outcome = Settle(linearisedAt(start).Solve(guess, tractions, onIteration), hasSprings: false);
        if (outcome.IsSolved || !discrete.IsFloating)
        {
            return outcome;
        }

        // Tangent planes do not hold a loose body that only a hollow holds. No pressure is known yet, so the loads are spread
        // evenly.
        var pressure = outcome.Loads.Sum(Math.Abs) / outcome.Sites.Sum(site => site.Weight);
        var sprung = WithSprings(start, outcome.Time, _ => pressure);
        if (!sprung.Springs.AsSpan().ContainsAnyExcept(0))
        {
            return outcome;
        }

        (last, overshoots) = (null, false);
        differences.Clear();
        var retried = Settle(linearisedAt(sprung).Solve(guess, tractions, onIteration), hasSprings: true);
        return retried.IsSolved ? retried : outcome;
    }

    // A slip s in a hollow of curvature κ turns the pressure p back by p κ s. Springs of p κ are that term of Newton's method,
    // and are slack once the rounds have settled. A body as large as the radius turns more than it slides, and the small-strain
    // model lets it grow as it turns: it would jam where it should spin, so it gets none.
    private Pose WithSprings(Pose pose, double time, Func<int, double> pressureAt)
    {
        var springs = new double[discrete.Boundary.Points.Length];
        foreach (var (index, (group, point)) in discrete.Boundary.Points.Index())
        {
            if (discrete.Problem.Contacts[group].HasLargeSliding && pressureAt(index) > 0)
            {
                var curvature = discrete.Boundary.Obstacles[group]!.HollowAt(point, time, pose);
                springs[index] = curvature * discrete.Supported.Size < 1 ? pressureAt(index) * curvature : 0;
            }
        }

        return pose with { Springs = springs };
    }

    // Goes on from the solution of the step with its gaps linearised where it began.
    private StepOutcome Settle(StepOutcome outcome, bool hasSprings)
    {
        double[]? around = null;
        for (var round = 1; outcome.IsSolved; round++)
        {
            var (displacement, tractions) = (outcome.Displacement, outcome.Assessment.Iterate.Tractions);
            var solver = linearisedAt(outcome.Pose);
            var afresh = solver.Assess(displacement, tractions);
            if (afresh.Assessment.Residual.Relative <= Margin * Solution.Tolerance || round == MostRounds)
            {
                return afresh;
            }

            around = around is null ? displacement : Next(new(displacement, Combination(displacement, -1, around)));
            var pose = new Pose(around, outcome.Time);
            pose = hasSprings ? WithSprings(pose, outcome.Time, point => tractions[point].Normal) : pose;
            solver = around == displacement && !hasSprings ? solver : linearisedAt(pose);
            outcome = solver.Solve(displacement, tractions, onIteration);
        }

        return outcome;
    }

    // In a hollow obstacle the rounds overshoot, as the tangent planes lack its curvature. Anderson's method then takes the
    // combination of the last results that would change least. It is not used otherwise, since it finds unstable equilibria too.
    private double[] Next(Round now)
    {
        (var before, last) = (last, now);
        overshoots |= before is not null
            && Vectors.Dot(now.Change, before.Change) < -MostReversal * Vectors.Dot(before.Change, before.Change);
        if (!overshoots)
        {
            return now.Result;
        }

        if (differences.Count == MostRemembered)
        {
            differences.Clear();
        }

        var difference = WithoutKnown(now.Plus(-1, before!));
        if (Vectors.Norm(difference.Change) is > 0 and var size)
        {
            Vectors.Scale(difference.Result, 1 / size);
            Vectors.Scale(difference.Change, 1 / size);
            differences.Add(difference);
        }

        return WithoutKnown(now).Result;
    }

    private Round WithoutKnown(Round round) =>
        differences.Aggregate(round, (rest, known) => rest.Plus(-Vectors.Dot(rest.Change, known.Change), known));

    private static double[] Combination(double[] first, double factor, double[] second)
    {
        var sum = (double[])first.Clone();
        Vectors.AddScaled(sum, factor, second);
        return sum;
    }

    /// <summary>The displacement that a round found, and how far that is from where it was linearised.</summary>
    private sealed record Round(double[] Result, double[] Change)
    {
        public Round Plus(double factor, Round other) =>
            new(Combination(Result, factor, other.Result), Combination(Change, factor, other.Change));
    }
}
