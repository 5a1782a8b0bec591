using Hemivar.Mechanics.Elements;

namespace Hemivar.Analysis.Studies;

/// <summary>Turns the solves of a study into errors.</summary>
public sealed class StudyErrors
{
    /// <summary>A smaller share of the volume outside a level changes no error, and is not worth a note.</summary>
    private const double NegligibleVolume = 1e-6;

    private static readonly ErrorNorms Unknown = new(double.NaN, double.NaN, double.NaN);

    private readonly StudyPlan plan;
    private readonly Func<int, double, RunOutcome> outcomeOf;
    private readonly List<string> notes = [];
    private readonly StudyReference reference;
    private double[] referenceDisplacement = [];
    private double shareOutside;

    private StudyErrors(StudyPlan plan, Func<int, double, RunOutcome> outcomeOf)
    {
        (this.plan, this.outcomeOf) = (plan, outcomeOf);
        reference = plan.ReferenceRung is { } rung ? Computed(rung) : Exact();
    }

    /// <param name="plan">What was solved.</param>
    /// <param name="outcomeOf">The outcome on a rung for an ε. One level's are in memory at a time.</param>
    /// <param name="onLevel">Called as the work on each level begins.</param>
    public static StudyResult Measure(StudyPlan plan, Func<int, double, RunOutcome> outcomeOf, Action<int>? onLevel = null)
    {
        var errors = new StudyErrors(plan, outcomeOf);
        List<StudyLevel> levels = [];
        for (var level = 0; level < plan.LevelCount; level++)
        {
            onLevel?.Invoke(level);
            levels.Add(errors.Level(level));
        }

        if (errors.shareOutside > NegligibleVolume)
        {
            errors.notes.Add(
                $"The meshes do not cover the same region: up to {100 * errors.shareOutside:G2} % of the reference's volume lies "
                + "outside a level, and is left out of its errors.");
        }

        return new(plan, errors.reference, levels) { Notes = [.. errors.notes, .. StudyNotes.Of(plan, errors.reference)] };
    }

    private StudyReference Exact()
    {
        var (problem, mesh) = (plan.Problem, plan.Meshes[plan.LevelCount - 1]);
        return new(
            ReferenceKind.Exact,
            Norms.Error(mesh, problem.Model, new double[mesh.Nodes.Length * mesh.Dimension], problem.Exact!, problem.EndTime));
    }

    // If the reference fails, the finest level that did not takes its place.
    private StudyReference Computed(int planned)
    {
        string? failure = null;
        foreach (var rung in plan.Rungs.Reverse())
        {
            var outcome = outcomeOf(rung, 0);
            failure ??= outcome.Failure;
            if (outcome.Failure is null)
            {
                if (rung != planned)
                {
                    notes.Add(
                        $"The reference solve failed, so level {rung} stands in for it, "
                        + "and the errors of the levels next to it are too small.");
                }

                referenceDisplacement = outcome.Displacement;
                return new(ReferenceKind.Constrained, Size(rung, referenceDisplacement)) { Rung = rung, Failure = failure };
            }
        }

        return new(ReferenceKind.None, Unknown) { Failure = failure };
    }

    private StudyLevel Level(int level)
    {
        var mesh = plan.Meshes[level];
        var outcomes = plan.EpsilonsOn(level).ToDictionary(epsilon => epsilon, epsilon => outcomeOf(level, epsilon));
        var solved = outcomes.Where(entry => entry.Value.Failure is null).ToList();
        var errors = solved.Select(entry => entry.Key).Zip(Errors(level, [.. solved.Select(entry => entry.Value)]))
            .ToDictionary();
        var constrained = outcomes[0];
        return new(
            level,
            mesh.LargestCellDiameter,
            mesh.Nodes.Length * mesh.Dimension,
            errors.GetValueOrDefault(0, Unknown),
            constrained.Failure,
            [.. plan.Paths.Select(Run)]);

        StudyRun Run(EpsilonPath path)
        {
            var epsilon = path.On(mesh);
            var outcome = outcomes[epsilon];
            var part = (outcome.Failure ?? constrained.Failure) is null
                ? Distance(level, outcome.Displacement, constrained.Displacement)
                : Unknown;
            return new(
                path,
                epsilon,
                errors.GetValueOrDefault(epsilon, Unknown),
                part,
                outcome.MaxViolation,
                outcome.Iterations,
                outcome.Seconds,
                outcome.Failure)
            {
                Doubts = outcome.Doubts,
            };
        }
    }

    // A function of a coarse mesh is also one of its refinements, so the difference is a finite element function and its norm is
    // exact.
    private IEnumerable<ErrorNorms> Errors(int level, RunOutcome[] outcomes)
    {
        if (reference.Rung is not { } rung || level > rung)
        {
            return outcomes.Select(outcome => outcome.Error ?? Unknown);
        }

        var meshes = plan.Meshes;
        if (meshes.Nests(level, rung))
        {
            return outcomes.Select(outcome =>
                Distance(rung, meshes.Carry(outcome.Displacement, level, rung), referenceDisplacement));
        }

        var (errors, outside) = CrossMeshError.Of(
            meshes[level], [.. outcomes.Select(outcome => outcome.Displacement)], meshes[rung], referenceDisplacement,
            plan.Problem.Model);
        shareOutside = Math.Max(shareOutside, outside);
        return errors;
    }

    private ErrorNorms Distance(int rung, double[] one, double[] other)
    {
        var difference = (double[])one.Clone();
        Numerics.Vectors.AddScaled(difference, -1, other);
        return Size(rung, difference);
    }

    private ErrorNorms Size(int rung, double[] displacement) => Norms.Of(plan.Meshes[rung], plan.Problem.Model, displacement);
}
