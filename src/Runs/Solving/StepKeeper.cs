using System.Diagnostics;
using Hemivar.Analysis.Doubts;
using Hemivar.Cases;
using Hemivar.Messages;
using Hemivar.Reports.Pages;
using Hemivar.Reports.Results;
using Hemivar.Runs.Batches;
using Hemivar.Solver;
using Hemivar.Solver.Solutions;
using Hemivar.Solver.Stepping;

namespace Hemivar.Runs.Solving;

/// <summary>What a solve does about a stopped run in its folder.</summary>
public enum Resumption
{
    /// <summary>It starts at the first step.</summary>
    Never,

    /// <summary>It goes on, and refuses a run that is not its own.</summary>
    Asked,

    /// <summary>It goes on if it can, and otherwise starts over. For a job of the lab host, which has nobody to ask.</summary>
    IfPossible,
}

/// <summary>Keeps the finished steps of a solve on disk, with all that another run needs to go on from them.</summary>
internal sealed class StepKeeper(Case loaded, Simulation simulation, ResultFolder folder, DoubtSurvey survey)
{
    /// <summary>A checkpoint that takes less time than this is written after every step.</summary>
    private static readonly TimeSpan Trifling = TimeSpan.FromMilliseconds(5);

    /// <summary>
    /// A slower one waits until the solve has gone on this many times as long, which is then the most that a kill loses.
    /// </summary>
    private const int WorkPerCheckpoint = 5;

    private readonly string path = folder.PathOf(ResultNames.Checkpoint);
    private readonly Stopwatch writing = new();
    private readonly Stopwatch sinceSaved = Stopwatch.StartNew();
    private TimeSpan costOfSaving;
    private SavedRun? unsaved;

    public StepSeries Series { get; } = new(folder, simulation.Problem.Steps!);

    /// <summary>Keeps steps for the slider of the report, if there is to be one.</summary>
    public Film? Film { get; set; }

    /// <summary>The time spent on writing the steps.</summary>
    public TimeSpan Spent => writing.Elapsed;

    private int StepCount => simulation.Problem.Steps!.Count;

    private string Identity => field ??= Fingerprint.Of(
    [
        loaded.File.Text, .. loaded.Request.Settings.Order(StringComparer.Ordinal), $"{simulation.Problem.Epsilon:R}",
        Fingerprint.Of(simulation.Problem.Mesh), Fingerprint.OfPlugins(loaded), Fingerprint.OfProgram(),
    ]);

    /// <summary>
    /// Runs the steps, and returns the last one or the one that failed. However it ends, the finished ones are kept.
    /// </summary>
    /// <exception cref="InputException">A run is to be resumed, but the folder's is not one of this problem.</exception>
    public Solution Solve(Resumption resumption, Terminal terminal)
    {
        var from = Begin(resumption, terminal);
        try
        {
            return from is null ? simulation.Solve(onStep: Add) : simulation.Resume(from, Add);
        }
        catch (OperationCanceledException)
        {
            Save();
            throw;
        }
        finally
        {
            writing.Start();
            Series.Finish();
            writing.Stop();
        }
    }

    /// <summary>Removes what only a run that is not over needs.</summary>
    public void Discard()
    {
        folder.Remove(ResultNames.Checkpoint);
        folder.Remove(ResultNames.PartialSummary);
    }

    // Where to go on from; null to start at the first step.
    private Checkpoint? Begin(Resumption resumption, Terminal terminal)
    {
        var journal = new FileInfo(folder.PathOf(ResultNames.PartialSummary));
        if (!File.Exists(path))
        {
            if (resumption == Resumption.Asked)
            {
                terminal.Note($"There is no stopped run in '{folder.Path}', so the solve starts at the first step.");
            }

            return null;
        }

        if (resumption == Resumption.Never)
        {
            terminal.Note($"This solve replaces the stopped run in '{folder.Path}'. With --resume it would go on from there.");
            return null;
        }

        if (SavedRun.Read(path, Identity) is not { } saved || !journal.Exists || journal.Length < saved.SeriesMark)
        {
            if (resumption == Resumption.IfPossible)
            {
                terminal.Note("Hemivar or a plugin has changed, or the saved steps are damaged, so the solve starts over.");
                return null;
            }

            throw new InputException(
                new Location("--resume"),
                $"The run in '{folder.Path}' cannot be resumed: its case, options, mesh, "
                + "plugins or version of Hemivar differ from "
                    + "these, or its files are damaged.",
                "Give it the same as before; or leave out --resume, which replaces its steps.");
        }

        terminal.Note($"Resuming after step {saved.Checkpoint.Step} of {StepCount}.");
        Series.Resume(saved.Checkpoint.Step, saved.SeriesMark);
        survey.Add(saved.Doubts);
        return saved.Checkpoint;
    }

    private void Add(Solution step)
    {
        survey.Examine(step);
        writing.Start();
        Series.Add(step, survey.Latest);
        Film?.Add(step, isAfterJump: survey.Latest.Any(doubt => doubt.Kind == DoubtKind.Jump));

        // The last step has no checkpoint, so a resumed run always has a step to solve and to report on.
        if (step.Step < StepCount)
        {
            unsaved = new(simulation.Reached!, Series.Mark, [.. survey.Findings]);
            if (costOfSaving < Trifling || sinceSaved.Elapsed > WorkPerCheckpoint * costOfSaving)
            {
                Save();
            }
        }

        writing.Stop();
    }

    // Writes the checkpoint of the last finished step, unless that is done.
    private void Save()
    {
        if (unsaved is { } run)
        {
            var identity = Identity;
            sinceSaved.Restart();
            Series.ListSteps();
            WholeFile.Write(path, stream => run.Write(stream, identity));
            (unsaved, costOfSaving) = (null, sinceSaved.Elapsed);
            sinceSaved.Restart();
        }
    }
}
