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
        foreach (var solve in plan.Rungs.SelectMany(plan.SolvesOn))
        {
            if (store.Find(solve) is { Code: ExitCode.Done })
            {
                done++;
            }
            else
            {
                store.Remove(solve);
            }
        }

        return done;
    }

    public void SolveHere(int rung)
    {
        foreach (var alike in MissingOn(rung).GroupBy(solve => solve.Halvings))
        {
            using var solver = new RungSolver(this);
            foreach (var solve in alike)
            {
                store.Save(solve, solver.Solve(solve));
            }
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
            foreach (var solve in MissingOn(rungs[index]))
            {
                store.Save(solve, StoredRun.Failed(failure, outcome.ExitCode is > 0 and { } code ? code : ExitCode.NoSolution));
            }
        }
    }

    private StudySolve[] MissingOn(int rung) => [.. plan.SolvesOn(rung).Where(solve => store.Find(solve) is null)];

    private LevelSolver LevelSolverOf(StudySolve solve, Func<string> prefix)
    {
        var (problem, parts) = (setup.ProblemOn(solve.Rung), 1 << solve.Halvings);
        problem = parts == 1 ? problem : problem with { Steps = problem.Steps!.Divided(parts) };
        var shown = () => SolveProgress.Options(surroundings, prefix(), problem.Steps?.Count);
        var options = shown() with
        {
            OnPhase = phase => shown().OnPhase!(phase),
            OnIteration = iteration => shown().OnIteration!(iteration),
        };
        return new(problem, options, () => Guess(solve.Rung))
        {
            KeptSteps = Array.ConvertAll(plan.ComparedSteps, step => parts * step),
        };
    }

    // A child whose sibling has not yet solved the mesh below solves it too, so that it starts from the same point as a local
    // study.
    private double[]? Guess(int rung)
    {
        if (plan.RungBelow(rung) is not { } below)
        {
            return null;
        }

        using var solver = new RungSolver(this);
        var outcome = (store.Find(new(below, 0)) ?? solver.Solve(new(below, 0))).Outcome;
        return outcome.Failure is null ? plan.Meshes.Carry(outcome.Displacement, below, rung) : null;
    }

    private StoredRun Attempt(StudySolve which, Func<ExaminedSolution> solve)
    {
        surroundings.Cancellation.ThrowIfCancellationRequested();
        surroundings.Terminal.Progress(Prefix(which) + "solving");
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

    private string Prefix(StudySolve solve) => $"{setup.NameOf(solve)}: ";

    /// <summary>The solver of one rung with one set of steps, made when its first solve is asked for.</summary>
    private sealed class RungSolver(StudySolver study) : IDisposable
    {
        private LevelSolver? solver;
        private StudySolve current;

        public StoredRun Solve(StudySolve solve)
        {
            current = solve;
            return study.Attempt(
                solve, () => (solver ??= study.LevelSolverOf(solve, () => study.Prefix(current))).Solve(solve.Epsilon));
        }

        public void Dispose() => solver?.Dispose();
    }
}
