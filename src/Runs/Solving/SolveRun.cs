using System.Diagnostics;
using System.Text.Json.Nodes;
using Hemivar.Analysis.Doubts;
using Hemivar.Cases;
using Hemivar.Mechanics;
using Hemivar.Mechanics.Solutions;
using Hemivar.Messages;
using Hemivar.Reports.Pages;
using Hemivar.Reports.Results;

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

    public Starts? Starts { get; init; }

    /// <summary>Where the results of a case go without --out.</summary>
    public static string DefaultFolder(string caseName) => Path.Combine("results", caseName);

    public int Run()
    {
        if (WritesReport)
        {
            SolveReport.WarmUp();
        }

        var loaded = Case.Load(request, surroundings);
        return loaded.Run(() => Solve(loaded));
    }

    private int Solve(Case loaded)
    {
        var seconds = new JsonObject { ["reading"] = Seconds(clock.Elapsed.TotalSeconds) };
        var steps = loaded.Problem.Steps;
        using var simulation = new Simulation(loaded.Problem, SolveProgress.Options(surroundings, stepCount: steps?.Count));
        using var folder = new ResultFolder(OutputFolder ?? DefaultFolder(loaded.File.Name), terminal);
        var series = new StepSeries(folder);
        var survey = new DoubtSurvey(simulation);
        var ordinary = simulation.Solve(onStep: step =>
        {
            survey.Examine(step);
            if (steps is not null)
            {
                series.Add(step);
            }
        });
        var solution = Starts?.Search(simulation, ordinary) ?? ordinary;
        if (!ReferenceEquals(solution, ordinary))
        {
            survey.Examine(solution);
        }

        DoubtText.Warn(terminal, survey.Doubts);
        foreach (var warning in solution.Warnings)
        {
            terminal.Warn(warning);
        }

        var summary = Summary.Of(solution);
        summary["doubts"] = DoubtText.ToJson(survey.Doubts, loaded.Mesh.Dimension);
        if (steps is not null)
        {
            summary["steps"] = series.Summaries;
        }

        var solved = clock.Elapsed;
        series.Finish(solution.Converged);
        WriteFiles(loaded, solution, survey.Doubts, folder);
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
        folder.WriteText(ResultNames.Summary, Json.Text(summary));
        terminal.Document(summary);
        DoubtText.Print(terminal, survey.Doubts);
        if (!solution.Converged)
        {
            throw new NoSolutionException(
                $"No solution was found{(steps is null ? "" : $" in step {solution.Step} of {steps.Count}")}. {solution.Failure}",
                $"The last iterate, which is not a solution, is in '{Path.Combine(folder.Path, ResultNames.FailedBody)}'.");
        }

        SolveOutline.Print(terminal, loaded.File.Name, solution, clock.Elapsed.TotalSeconds);
        Starts?.Print();
        SolveOutline.PrintFiles(terminal, folder);
        return IsStrict && survey.Doubts.Count > 0 ? ExitCode.InDoubt : ExitCode.Done;
    }

    private static double Seconds(double seconds) => Math.Round(seconds, 4);

    private void WriteFiles(Case loaded, Solution solution, IReadOnlyList<Doubt> doubts, ResultFolder folder)
    {
        terminal.Progress("writing the results");
        folder.Clear();
        var inputs = new ReportInputs(loaded.File.Name, loaded.File.Text, loaded.Inputs, terminal.Warnings) { Doubts = doubts };
        var report = WritesReport ? Task.Run(() => RenderReport(solution, inputs)) : null;
        var (body, contact) = solution.Converged
            ? (ResultNames.Body, ResultNames.Contact)
            : (ResultNames.FailedBody, ResultNames.FailedContact);
        SolutionFiles.Write(folder, solution, body, contact);
        if (report?.GetAwaiter().GetResult() is { } page)
        {
            folder.WriteText(ResultNames.Report, page);
        }
    }

    // A solve that may have taken hours is not lost for want of its pictures.
    private string? RenderReport(Solution solution, ReportInputs inputs)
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
        summary["warnings"] = Json.Array(terminal.Warnings);
    }
}
