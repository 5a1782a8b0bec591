using System.Diagnostics;
using Hemivar.Analysis.Studies;
using Hemivar.Cases;
using Hemivar.Messages;
using Hemivar.Runs.Batches;
using Hemivar.Runs.Solving;

namespace Hemivar.Runs.Studies;

/// <summary>
/// Fills the store with the solves that a study lacks. A solve that fails is stored as such, and stops no other.
/// </summary>
public sealed class StudySolver(Surroundings surroundings, StudySetup setup, RunStore store)
{
    private readonly StudyPlan plan = setup.Plan;

    /// <summary>Forgets earlier failures, so that they are tried again, and gives the number of solves that are done.</summary>
    public int Resume()
    {
        var done = 0;
        foreach (var (rung, epsilon) in plan.Rungs.SelectMany(rung => plan.EpsilonsOn(rung).Select(epsilon => (rung, epsilon))))
        {
            if (store.Find(rung, epsilon) is { Code: ExitCode.Done })
            {
                done++;
            }
            else
            {
                store.Remove(rung, epsilon);
            }
        }

        return done;
    }

    public void SolveHere(int rung)
    {
        using var solver = new RungSolver(this, rung);
        foreach (var epsilon in MissingOn(rung))
        {
            store.Save(rung, epsilon, solver.Solve(epsilon));
        }
    }

    /// <summary>Gives each mesh to a child process, the finest first, as it takes the longest.</summary>
    public void SolveIn(Batch batch, Func<int, string[]> argumentsOf)
    {
        int[] rungs = [.. plan.Rungs.Where(rung => MissingOn(rung).Length > 0).Reverse()];
        ChildCommand[] commands =
        [
            .. rungs.Select(rung =>
                new ChildCommand(argumentsOf(rung), Path.Combine(store.Folder, setup.NameOf(rung).Replace(' ', '-')))),
        ];
        batch.Run(commands, Finish, surroundings.Cancellation);

        void Finish(int index, ChildOutcome outcome)
        {
            // Listing the folder makes a network file system look again.
            Directory.GetFiles(store.Folder);
            var failure = outcome.Failure
                ?? "Its task left no result for this case. Did the case, its mesh or a plugin change while the task waited?";
            foreach (var epsilon in MissingOn(rungs[index]))
            {
                store.Save(
                    rungs[index],
                    epsilon,
                    StoredRun.Failed(failure, outcome.ExitCode is > 0 and { } code ? code : ExitCode.NoSolution));
            }
        }
    }

    private double[] MissingOn(int rung) => Array.FindAll(plan.EpsilonsOn(rung), epsilon => store.Find(rung, epsilon) is null);

    private LevelSolver LevelSolverOf(int rung, Func<string> prefix)
    {
        var problem = setup.ProblemOn(rung);
        var shown = () => SolveProgress.Options(surroundings, prefix(), problem.Steps?.Count);
        var options = shown() with
        {
            OnPhase = phase => shown().OnPhase!(phase),
            OnIteration = iteration => shown().OnIteration!(iteration),
        };
        return new(problem, options, () => Guess(rung));
    }

    // A child whose sibling has not yet solved the mesh below solves it too, so that it starts from the same point as a local
    // study.
    private double[]? Guess(int rung)
    {
        if (plan.RungBelow(rung) is not { } below)
        {
            return null;
        }

        using var solver = new RungSolver(this, below);
        var outcome = (store.Find(below, 0) ?? solver.Solve(0)).Outcome;
        return outcome.Failure is null ? plan.Meshes.Carry(outcome.Displacement, below, rung) : null;
    }

    private StoredRun Attempt(int rung, double epsilon, Func<ExaminedSolution> solve)
    {
        surroundings.Cancellation.ThrowIfCancellationRequested();
        surroundings.Terminal.Progress(Prefix(rung, epsilon) + "solving");
        var clock = Stopwatch.StartNew();
        try
        {
            return StoredRun.Of(setup.Case.Run(solve), clock.Elapsed.TotalSeconds);
        }
        catch (Exception exception) when (Failure.Of(exception) is { Code: not ExitCode.Interrupted } failure)
        {
            return StoredRun.Failed(
                string.Join(" ", failure.Mistakes.Select(mistake => $"{mistake.Cause} {mistake.Remedy}")), failure.Code);
        }
    }

    private string Prefix(int rung, double epsilon) => $"{setup.NameOf(rung)}, ε = {Numbers.Short(epsilon)}: ";

    /// <summary>The solver of one rung, made when its first solve is asked for.</summary>
    private sealed class RungSolver(StudySolver study, int rung) : IDisposable
    {
        private LevelSolver? solver;
        private double current;

        public StoredRun Solve(double epsilon)
        {
            current = epsilon;
            return study.Attempt(
                rung, epsilon, () => (solver ??= study.LevelSolverOf(rung, () => study.Prefix(rung, current))).Solve(epsilon));
        }

        public void Dispose() => solver?.Dispose();
    }
}
