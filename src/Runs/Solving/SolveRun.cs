using System.Diagnostics;
using System.Text.Json.Nodes;
using Hemivar.Analysis.Doubts;
using Hemivar.Analysis.Estimates;
using Hemivar.Cases;
using Hemivar.Messages;
using Hemivar.Reports.Pages;
using Hemivar.Reports.Results;
using Hemivar.Solver;
using Hemivar.Solver.Solutions;

namespace Hemivar.Runs.Solving;

/// <summary>One solve, from the case file to the result files.</summary>
public sealed class SolveRun(Surroundings surroundings, CaseRequest request)
{
    private readonly Terminal terminal = surroundings.Terminal;
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public string? OutputFolder { get; init; }

    public bool WritesReport { get; init; }

    /// <summary>Whether a doubt decides the exit code.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Whether to go on from the last finished step in the folder.</summary>
    public Resumption Resumption { get; init; }

    public Starts? Starts { get; init; }

    /// <summary>Where the results of a case go without --out.</summary>
    public static string DefaultFolder(string caseName) => Path.Combine("results", caseName);

    public int Run()
    {
        var loaded = Case.Load(request, surroundings);
        return loaded.Run(() => Solve(loaded));
    }

    private int Solve(Case loaded)
    {
        var seconds = new JsonObject { ["reading"] = Seconds(clock.Elapsed.TotalSeconds) };
        var steps = loaded.Problem.Steps;
        using var first = new Simulation(loaded.Problem, SolveProgress.Options(surroundings, stepCount: steps?.Count));
        using var folder = new ResultFolder(OutputFolder ?? DefaultFolder(loaded.File.Name), terminal)
        {
            Input = loaded.File.MeshPath,
        };
        var adapted = AdaptiveRun.Solve(loaded, surroundings);
        using var simulation = adapted?.Simulation ?? first;
        var survey = new DoubtSurvey(simulation);
        var keeper = steps is null ? null : new StepKeeper(loaded, simulation, folder, survey);

        // The rounds of an adaptation write nothing, so a history is solved once more on the final mesh.
        var ordinary = keeper is null ? adapted?.Solution ?? simulation.Solve() : SolveSteps(loaded, keeper, survey, folder);
        if (keeper is null)
        {
            survey.Examine(ordinary);
        }

        survey.Add(adapted?.Shortfall is { } shortfall ? [shortfall] : []);
        var estimate = ordinary.Converged ? ErrorEstimate.Of(simulation, ordinary) : null;
        var solution = Starts?.Search(simulation, ordinary) ?? ordinary;
        if (!ReferenceEquals(solution, ordinary))
        {
            // The simulation has since gone on to other starts, so the part due to ε cannot be measured.
            survey.Examine(solution);
            estimate = solution.Converged ? new(MeshError.Of(solution).Relative, solution.Epsilon == 0 ? 0 : null) : null;
        }

        DoubtText.Warn(terminal, survey.Doubts);
        foreach (var warning in solution.Warnings)
        {
            terminal.Warn(warning);
        }

        var summary = Summary.Of(solution);
        summary["estimate"] = estimate is null ? null : EstimateText.ToJson(estimate);
        summary["doubts"] = DoubtText.ToJson(survey.Doubts, loaded.Mesh.Dimension);
        var solved = clock.Elapsed - (keeper?.Spent ?? default);
        var inputs = new ReportInputs(loaded.File.Name, loaded.File.Text, loaded.Inputs, terminal.Warnings)
        {
            Doubts = survey.Doubts,
            Estimate = estimate,
            Adapted = adapted,
            Steps = keeper?.Series.Table,
            Film = keeper?.Film ?? new(),
        };
        WriteFiles(solution, inputs, folder);
        if (adapted is not null)
        {
            AdaptiveRun.WriteMesh(loaded, adapted, folder);
            summary["adapt"] = AdaptText.ToJson(adapted);
        }

        if (Starts is not null)
        {
            summary["starts"] = Starts.Write(folder);
        }

        foreach (var (phase, spent) in simulation.Seconds)
        {
            seconds[phase] = Seconds(spent);
        }

        seconds["writing"] = Seconds((clock.Elapsed - solved).TotalSeconds);
        seconds["total"] = Seconds(clock.Elapsed.TotalSeconds);
        summary["seconds"] = seconds;
        AddProvenance(summary, loaded, folder);
        WriteSummary(summary, keeper?.Series, folder);
        keeper?.Discard();
        terminal.DocumentIn(folder.PathOf(ResultNames.Summary));
        DoubtText.Print(terminal, survey.Doubts);
        if (estimate is null)
        {
            throw new NoSolutionException(
                $"No solution was found{(steps is null ? "" : $" in step {solution.Step} of {steps.Count}")}. {solution.Failure}",
                $"The last iterate, which is not a solution, is in '{Path.Combine(folder.Path, ResultNames.FailedBody)}'.");
        }

        if (adapted is not null)
        {
            AdaptiveRun.Print(terminal, loaded, adapted, folder);
        }

        SolveOutline.Print(terminal, loaded.File.Name, solution, estimate, clock.Elapsed.TotalSeconds);
        Starts?.Print();
        SolveOutline.PrintFiles(terminal, folder);
        return IsStrict && survey.Doubts.Count > 0 ? ExitCode.InDoubt : ExitCode.Done;
    }

    private Solution SolveSteps(Case loaded, StepKeeper keeper, DoubtSurvey survey, ResultFolder folder)
    {
        try
        {
            keeper.Film = WritesReport ? new() : null;
            return keeper.Solve(Resumption, terminal);
        }
        catch (OperationCanceledException) when (keeper.Series.Last is { } last)
        {
            var progress = $"step {last.Step} of {last.Problem.Steps!.Count}";
            DoubtText.Warn(terminal, survey.Doubts);
            last.Warnings.ToList().ForEach(warning => terminal.Warn(warning));
            var remedy = surroundings.IsJob ? "" : " Go on with --resume.";
            var summary = Summary.Of(last with { Failure = $"The run was interrupted after {progress}.{remedy}" });
            summary["interrupted"] = true;
            summary["doubts"] = DoubtText.ToJson(survey.Doubts, loaded.Mesh.Dimension);
            AddProvenance(summary, loaded, folder);
            WriteSummary(summary, keeper.Series, folder);
            terminal.Note($"The results up to {progress} are in '{folder.Path}'."
                + (surroundings.IsJob ? "" : " The same command with --resume goes on from there."));
            throw;
        }
    }

    private static void WriteSummary(JsonObject summary, StepSeries? series, ResultFolder folder)
    {
        const string steps = "steps";
        if (series is not null)
        {
            summary[steps] = null;
        }

        folder.Write(ResultNames.Summary, stream => Json.Write(stream, summary, steps, series?.Summaries ?? []));
    }

    private static double Seconds(double seconds) => Math.Round(seconds, 4);

    private void WriteFiles(Solution solution, ReportInputs inputs, ResultFolder folder)
    {
        terminal.Progress("writing the results");
        folder.Clear();
        var report = WritesReport ? Task.Run(() => RenderReport(solution, inputs)) : null;
        var (body, contact) = solution.Converged
            ? (ResultNames.Body, ResultNames.Contact)
            : (ResultNames.FailedBody, ResultNames.FailedContact);
        SolutionFiles.Write(folder, solution, body, contact);
        if (solution is { Converged: true, Contacts.Count: > 0 })
        {
            folder.Write(ResultNames.ContactTable, stream => ContactTable.Write(stream, solution));
        }

        if (report?.GetAwaiter().GetResult() is { } page)
        {
            folder.WriteText(ResultNames.Report, page.ToString());
            folder.WriteFigures(page.Shown.FindAll(figure => solution.Converged || figure.IsOfEarlierSteps));
        }
    }

    // A solve that may have taken hours is not lost for want of its pictures.
    private HtmlPage? RenderReport(Solution solution, ReportInputs inputs)
    {
        try
        {
            return SolveReport.Render(solution, inputs);
        }
        catch (Exception exception)
        {
            terminal.Warn(
                $"{ResultNames.Report} could not be made, but the other results stand. {Failure.Of(exception).Mistakes[0]}");
            return null;
        }
    }

    private void AddProvenance(JsonObject summary, Case loaded, ResultFolder folder)
    {
        var parameters = new JsonObject();
        foreach (var (name, formula) in loaded.Parameters.Values)
        {
            parameters[name] = formula.IsConstant ? formula.Value : formula.Text;
        }

        summary["case"] = Path.GetFileName(loaded.File.Path);
        summary["mesh"] = Path.GetFileName(loaded.File.MeshPath);
        summary["refine"] = loaded.Refinements;
        summary["parameters"] = parameters;
        summary["plugins"] = Json.Array(loaded.Catalog.Used, plugin => plugin.ToJson());
        summary["files"] = Json.Array(folder.Files);
        summary["figures"] = Json.Array(folder.Figures);
        summary["warnings"] = Json.Array(terminal.Warnings);
    }
}
