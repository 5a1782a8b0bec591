using System.Diagnostics;
using Hemivar.Analysis.Studies;
using Hemivar.Analysis.Uniqueness;
using Hemivar.Cases;
using Hemivar.Messages;
using Hemivar.Reports.Results;
using Hemivar.Runs.Batches;
using Hemivar.Runs.Solving;

namespace Hemivar.Runs.Studies;

/// <summary>One study, from the command line to its files.</summary>
public sealed class Study
{
    // The eigenvalues of the smallness condition have settled well before this many unknowns.
    private const int MostUnknownsToCheck = 30_000;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Surroundings surroundings;
    private readonly Terminal terminal;
    private readonly StudyRequest request;
    private readonly StudySetup setup;
    private readonly string folder;
    private readonly RunStore store;
    private readonly StudySolver solver;
    private readonly Dictionary<StudySolve, StoredRun> seen = [];

    public Study(Surroundings surroundings, StudyRequest request, string? outputFolder)
    {
        (this.surroundings, terminal, this.request) = (surroundings, surroundings.Terminal, request);
        setup = new(request, surroundings);
        folder = outputFolder ?? DefaultFolder(setup.Case.File.Name);
        store = new(folder, setup);
        solver = new(surroundings, setup, store);
    }

    /// <summary>Whether a doubt decides the exit code.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Where the results of a case go without --out.</summary>
    public static string DefaultFolder(string caseName) => Path.Combine("results", caseName + "-study");

    /// <summary>The work of a child process.</summary>
    public int SolveOnly(int rung)
    {
        solver.SolveHere(
            setup.Plan.Rungs.Contains(rung)
                ? rung
                : throw new InputException(
                    new Location(StudyRequest.RungOption), "The study has no such mesh.", "Leave it out."));
        return ExitCode.Done;
    }

    /// <param name="batch">Where the solves go, or null for this process.</param>
    /// <param name="writesReport">Whether to write report.html.</param>
    public int Run(Batch? batch, bool writesReport)
    {
        using var claim = FolderClaim.Take(folder);
        var reused = Solve(batch);
        var result = StudyErrors.Measure(
            setup.Plan,
            (rung, epsilon) => OutcomeOf(new(rung, epsilon)),
            level => terminal.Progress($"level {level}: measuring the errors"));
        result = StepErrors.AddTo(result, OutcomeOf);
        var finest = result.Levels.LastOrDefault(level => level.Failure is null)?.Index ?? 0;
        var parts = setup.Plan.Meshes.Given.Count == 1 ? StudyNotes.OfParts(setup.ProblemOn(0), setup.ProblemOn(finest)) : [];
        DoubtText.Warn(terminal, result.Doubts);
        var ofSolves = seen.Where(solve => solve.Key.Halvings == 0).SelectMany(solve => solve.Value.Warnings);
        foreach (var warning in result.Notes.Concat(parts).Concat(ofSolves))
        {
            terminal.Warn(warning);
        }

        var (checkedLevel, uniqueness) = CheckUniqueness(result);
        var findings = new StudyFindings(setup, result, seen)
        {
            Adaptive = AdaptiveStudy.Run(setup.Case, result, surroundings),
            Uniqueness = uniqueness,
            CheckedLevel = checkedLevel,
            Warnings = terminal.Warnings,
            Reused = reused,
            Seconds = clock.Elapsed.TotalSeconds,
        };
        terminal.Progress("writing the results");
        var (document, files) = StudyFiles.Write(folder, findings, writesReport, terminal);
        terminal.Document(document);
        Print(findings, files, document["figures"]!.AsArray().Count);
        if (findings.Failures is [var first, ..] failures)
        {
            return Fail(first.Code, failures);
        }

        return IsStrict && result.Doubts.Count > 0 ? ExitCode.InDoubt : ExitCode.Done;
    }

    private int Solve(Batch? batch)
    {
        if (store.RemoveStale() > 0)
        {
            terminal.Note($"The runs in '{folder}' were of another case, plugin or version, so the study starts afresh.");
        }

        var reused = solver.Resume();
        if (reused > 0)
        {
            terminal.Note(
                $"Resuming: {reused} of the {setup.Plan.Rungs.SelectMany(setup.Plan.SolvesOn).Count()} solves are already done.");
        }

        if (batch is null)
        {
            setup.Plan.Rungs.ToList().ForEach(solver.SolveHere);
        }
        else
        {
            solver.SolveIn(batch, rung => request.ToArguments(folder, rung));
        }

        return reused;
    }

    // All but the displacements is kept for the report.
    private RunOutcome OutcomeOf(StudySolve solve)
    {
        surroundings.Cancellation.ThrowIfCancellationRequested();
        var run = store.Find(solve) ?? StoredRun.Failed($"Its file has gone from '{store.Folder}'.", ExitCode.NoSolution);
        seen[solve] = run with { Outcome = run.Outcome with { Displacement = [], History = [] } };
        return run.Outcome;
    }

    private (int Level, UniquenessResult? Result) CheckUniqueness(StudyResult result)
    {
        var level = result.Levels.LastOrDefault(level => level.Dofs <= MostUnknownsToCheck && level.Failure is null)?.Index ?? 0;
        try
        {
            return (level,
            setup.Case.Run(() =>
                UniquenessCheck.Run(setup.ProblemOn(level), SolveProgress.Options(surroundings, "uniqueness: "))));
        }
        catch (CommandException exception)
        {
            terminal.Warn($"The smallness condition could not be evaluated. {exception.Mistakes[0].Cause}");
            return (level, null);
        }
    }

    private void Print(StudyFindings findings, IReadOnlyList<string> files, int figures)
    {
        DoubtText.Print(terminal, findings.Result.Doubts);
        terminal.Line($"Studied {setup.Case.File.Name}: {findings.Extent}, {findings.Seconds:0.0} s");
        terminal.Paragraph(findings.ReferenceSentence);
        foreach (var table in findings.Tables.Where(table => table.IsHeadline))
        {
            terminal.Line();
            terminal.Line(table.Title);
            terminal.Table(
                table.Head.Concat(table.Body).Concat(table.Foot).Select(row => Array.ConvertAll(row, cell => cell.Text)), "  ");
        }

        terminal.Line();
        if (findings.StepSentence is { } sentence)
        {
            terminal.Paragraph(sentence);
        }

        if (findings.Adaptive is { } adaptive)
        {
            terminal.Paragraph(adaptive.Sentence);
        }

        if (findings.Uniqueness is { } uniqueness)
        {
            terminal.Paragraph(
                $"Uniqueness: {UniquenessText.NameOf(uniqueness.Verdict)}. "
                + $"{string.Join(" ", UniquenessText.Reasons(uniqueness))}");
        }

        SolveOutline.PrintFiles(terminal, folder, files, figures);
    }

    private int Fail(int code, IReadOnlyList<(string Where, string Reason, int Code)> failures)
    {
        new Failure(code, [.. failures.Select(failure => new Mistake(null, $"{failure.Where}: {failure.Reason}", ""))])
            .Report(terminal);
        terminal.Note(
            $"{failures.Count} of the {seen.Count} solves failed; the others are in the results. "
            + "The same command tries the failed ones again.");
        return code;
    }
}
