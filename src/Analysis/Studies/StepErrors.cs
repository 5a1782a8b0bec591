using Hemivar.Mechanics.Elements;
using Hemivar.Numerics;

namespace Hemivar.Analysis.Studies;

/// <summary>
/// Turns the solves of a study with ever shorter steps into errors. A history is a solution's displacement at each of the times
/// that are compared; it is empty if its solve failed.
/// </summary>
public sealed class StepErrors
{
    /// <summary>
    /// Changes that shrink by less than this with each halving, which is the order 1/3, are too far from a limit to sum up.
    /// </summary>
    private const double SlowestRatio = 0.8;

    private readonly StudyPlan plan;
    private readonly Func<StudySolve, RunOutcome> outcomeOf;
    private readonly double[] times;
    private readonly double ratio;
    private readonly double[][] reference;

    private StepErrors(StudyPlan plan, Func<StudySolve, RunOutcome> outcomeOf)
    {
        (this.plan, this.outcomeOf) = (plan, outcomeOf);
        times = Array.ConvertAll(plan.ComparedSteps, plan.Problem.Steps!.TimeOf);
        ratio = RatioOn(plan.LevelCount - 1);
        reference = plan.ReferenceRung is { } rung ? Limit(rung, ratio) : [];
    }

    /// <summary>Adds the errors in k to those of a study, if its plan refines the steps.</summary>
    public static StudyResult AddTo(StudyResult result, Func<StudySolve, RunOutcome> outcomeOf)
    {
        var plan = result.Plan;
        if (!plan.RefinesSteps)
        {
            return result;
        }

        var errors = new StepErrors(plan, outcomeOf);
        StepLevel[] levels = [.. Enumerable.Range(0, plan.LevelCount).Select(errors.Level)];
        var study = new StepStudy(errors.times, errors.SizeOfSolution(), levels);
        return result with { InSteps = study, Notes = [.. result.Notes, .. errors.Notes(study)] };
    }

    // The greatest of some norms, which is NaN if one is, or if there is none.
    private static double Greatest(IEnumerable<double> norms) => norms.DefaultIfEmpty(double.NaN).Aggregate(Math.Max);

    private static double[] Sum(double[] one, double factor, double[] other)
    {
        var sum = (double[])one.Clone();
        Vectors.AddScaled(sum, factor, other);
        return sum;
    }

    private IEnumerable<string> Notes(StepStudy study)
    {
        if (ratio > SlowestRatio && !study.IsIndependentOfSteps)
        {
            yield return "The solution does not settle as the steps are halved, so the errors due to k come out too small. "
                + "Use more steps or more --step-levels, and put a time at each corner of the loads. "
                + "If that does not help, the solution may jump, or not be unique.";
        }

        if (study.Levels.SelectMany(level => level.Runs).Any(run => run.Outcome.HasHalvedStep))
        {
            yield return "Some solves had to cut a step into smaller ones, so their errors are not quite those of their k.";
        }
    }

    private StepLevel Level(int level)
    {
        var outcomes = Enumerable.Range(0, plan.StepLevels + 1).Select(halvings => outcomeOf(new(level, 0, halvings))).ToArray();
        var limit = Limit(level, RatioOn(level));
        var steps = plan.Problem.Steps!;
        var runs = outcomes[..^1].Select((outcome, halvings) => new StepRun(
            K: steps.Longest / (1 << halvings),
            Steps: steps.Count << halvings,
            Error(level, outcome.History),
            StepPart: Distance(level, outcome.History, limit),
            Change: Distance(level, outcome.History, outcomes[halvings + 1].History),
            outcome with { Displacement = [], History = [] }));
        return new(level, plan.Meshes[level].LargestCellDiameter, Error(level, limit), [.. runs])
        {
            IsReference = level == plan.ReferenceRung,
        };
    }

    // The history of the shortest steps, or of those that are longer by some doublings.
    private double[][] Finest(int rung, int doublings = 0) => outcomeOf(new(rung, 0, plan.StepLevels - doublings)).History;

    // q, the last change of the solution over the one before.
    private double RatioOn(int level) =>
        Distance(level, Finest(level), Finest(level, 1)) / Distance(level, Finest(level, 1), Finest(level, 2));

    // If the changes go on shrinking by q, those still to come sum to q / (1 - q) times the last one. Without this, the finest
    // steps as the reference would make the error of the steps before them half of what it is.
    private double[][] Limit(int rung, double q)
    {
        var toCome = q <= SlowestRatio ? q / (1 - q) : 0;
        return [.. Finest(rung).Zip(Finest(rung, 1), (last, before) => Sum(last, toCome, Sum(last, -1, before)))];
    }

    private double SizeOfSolution()
    {
        var rung = plan.ReferenceRung is { } planned && reference.Length > 0 ? planned : plan.LevelCount - 1;
        return Greatest(Finest(rung).Select(displacement => Size(rung, displacement)));
    }

    private double Error(int level, double[][] history)
    {
        var (meshes, problem) = (plan.Meshes, plan.Problem);
        if (plan.ReferenceRung is not { } rung)
        {
            return Greatest(history.Zip(times, (u, t) => Norms.Error(meshes[level], problem.Model, u, problem.Exact!, t).V));
        }

        return Greatest(history.Zip(reference, (u, truth) => meshes.Nests(level, rung)
            ? Size(rung, Sum(meshes.Carry(u, level, rung), -1, truth))
            : CrossMeshError.Of(meshes[level], [u], meshes[rung], truth, problem.Model).Errors[0].V));
    }

    private double Distance(int rung, double[][] one, double[][] other) =>
        Greatest(one.Zip(other, (u, v) => Size(rung, Sum(u, -1, v))));

    private double Size(int rung, double[] displacement) => Norms.V(plan.Meshes[rung], plan.Problem.Model, displacement);
}
