using System.Diagnostics;
using System.Text.Json.Nodes;
using Hemivar.Analysis.Doubts;
using Hemivar.Cases;
using Hemivar.Messages;
using Hemivar.Reports.Pages;
using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;
using Hemivar.Runs.Batches;

namespace Hemivar.Runs.Sweeps;

/// <summary>Runs the points of a grid that have no result yet, and gathers all of them.</summary>
public sealed class Sweep(Surroundings surroundings, CaseFile file, Grid grid, string folder, bool writesReport)
{
    private const string TableName = "sweep.csv";
    private const string DocumentName = "sweep.json";
    private const int MostWarnings = 10;
    private const int MostRowsPrinted = 60;
    private const int MostRowsInReport = 1000;

    /// <summary>Keeping the table up to date may take this share of the sweep's time, beyond a first second.</summary>
    private const double UpdateShare = 0.05;

    private readonly Terminal terminal = surroundings.Terminal;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Stopwatch updating = new();

    /// <summary>Whether a doubt decides the exit code.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Where the results of a case go without --out.</summary>
    public static string DefaultFolder(string caseName) => Path.Combine("results", caseName + "-sweep");

    public int Run(Batch batch)
    {
        var inputs = new SweepInputs(surroundings, file, grid);
        using var claim = FolderClaim.Take(folder);
        var runs = grid.Points.Select(point => new SweepRun(point, folder, inputs, writesReport)).ToList();
        runs.ForEach(run => run.TryReuse());
        var pending = runs.FindAll(run => !run.IsReused);
        if (pending.Count < runs.Count)
        {
            terminal.Note($"{runs.Count - pending.Count} of the {runs.Count} runs are already done.");
        }

        JsonObject document;
        try
        {
            if (pending.Count > 0)
            {
                // Should this process be killed, no table of an earlier sweep is left to pass for this one's.
                Write(runs, inputs, withPictures: false);
                batch.Run(pending.ConvertAll(run => run.Prepare()), Finish, surroundings.Cancellation);
            }
        }
        catch (OperationCanceledException)
        {
            // The pictures take longer, and whoever stops the sweep may not wait for them.
            UpdateTable(runs);
            terminal.Note(
                $"{runs.Count(run => run.Summary is not null)} of the {runs.Count} runs are done."
                + (surroundings.IsJob ? "" : " The same command goes on from there."));
            throw;
        }
        finally
        {
            document = Write(runs, inputs, withPictures: true);
        }

        terminal.Document(document);
        return Conclude(runs);

        void Finish(int index, ChildOutcome outcome)
        {
            pending[index].Finish(outcome);
            if (updating.Elapsed.TotalSeconds < 1 + (UpdateShare * clock.Elapsed.TotalSeconds))
            {
                UpdateTable(runs);
            }
        }
    }

    /// <summary>
    /// Replaces the table and the document in place, so that a sweep that is killed still lists its finished runs.
    /// </summary>
    private void UpdateTable(List<SweepRun> runs)
    {
        updating.Start();
        var table = new SweepTable(grid, runs);
        WholeFile.WriteText(Path.Combine(folder, TableName), table.ToCsv());
        WholeFile.WriteJson(Path.Combine(folder, DocumentName), DocumentOf(runs, table, [TableName]));
        updating.Stop();
    }

    private JsonObject DocumentOf(List<SweepRun> runs, SweepTable table, IEnumerable<string> files)
    {
        var document = table.ToJson(Path.GetFileName(file.Path), files);
        document["doubts"] = DoubtText.ToJson(Doubts(runs), dimension: 0);
        return document;
    }

    private JsonObject Write(List<SweepRun> runs, SweepInputs inputs, bool withPictures)
    {
        var table = new SweepTable(grid, runs);
        var plots = withPictures ? SweepPlots.Of(grid, runs, table.Quantities) : [];
        List<(string Name, string Text)> files =
            [(TableName, table.ToCsv()), .. plots.Select(plot => (plot.File, plot.Figure.Chart.ToSvg()))];
        if (withPictures && writesReport)
        {
            files.Add((ResultNames.Report, Report(runs, inputs, table, plots)));
        }

        var document = DocumentOf(runs, table, files.Select(entry => entry.Name));
        ListedFiles.Replace(folder, DocumentName, document, files, plots.Select(plot => plot.Figure), terminal);
        return document;
    }

    private string Report(List<SweepRun> runs, SweepInputs inputs, SweepTable table, List<SweepPlot> plots)
    {
        var page = new HtmlPage(file.Name, "Sweep over " + string.Join(", ", grid.Axes.Select(axis => axis.Name)))
            .Doubts(Doubts(runs))
            .Facts(
                ("Runs", $"{runs.Count}"),
                ("Solved", $"{table.Count("ok")}"),
                ("Failed", $"{table.Count("failed")}"),
                ("Not run", $"{table.Count("not-run")}"))
            .Warnings([.. Failures(runs).Take(MostWarnings), .. Warnings(runs).Take(MostWarnings)]);
        foreach (var kind in plots.GroupBy(plot => plot.Figure.Chart is HeatMap))
        {
            page.Section(kind.Key ? "Maps" : "Plots").Figures(kind.Select(plot => plot.Figure));
        }

        var shown = runs.Count > MostRowsInReport ? $"These are the first {MostRowsInReport} runs. " : "";
        return page.Section("Runs")
            .Paragraph($"{shown}All numbers are in {TableName}, and each run's own files are in its folder.")
            .Table(
                [.. table.BriefHeader, "folder"],
                runs.Take(MostRowsInReport).Select(run => table.BriefRow(run).Append(run.Folder)))
            .Inputs(inputs.Labels, file.Text).ToString();
    }

    private IEnumerable<string> Failures(List<SweepRun> runs) =>
        runs.Where(run => run.Outcome?.Failure is not null)
            .Select(run => $"The run with {grid.Describe(run.Point)} failed. {run.Outcome!.Failure}");

    private static IEnumerable<string> Warnings(List<SweepRun> runs) =>
        runs.SelectMany(run => SweepTable.WarningsOf(run).Except(DoubtText.In(run.Summary).Select(DoubtText.Sentence)))
            .Distinct();

    /// <summary>One doubt of each kind, in the words of the first run that raised it.</summary>
    private List<Doubt> Doubts(List<SweepRun> runs) =>
    [
        .. from run in runs
           from doubt in DoubtText.In(run.Summary).DistinctBy(doubt => doubt.Kind)
           group (run.Point, doubt.Message) by doubt.Kind into kind
           let first = kind.First()
           select new Doubt(
               kind.Key, $"In {kind.Count()} of the {runs.Count} runs. With {grid.Describe(first.Point)}: {first.Message}"),
    ];

    private int Conclude(List<SweepRun> runs)
    {
        var table = new SweepTable(grid, runs);
        var doubts = Doubts(runs);
        DoubtText.Warn(terminal, doubts);
        DoubtText.Print(terminal, doubts);
        terminal.Table([table.BriefHeader, .. runs.Take(MostRowsPrinted).Select(table.BriefRow)]);
        terminal.Line(
            runs.Count > MostRowsPrinted ? $"... and {runs.Count - MostRowsPrinted} more runs.{Environment.NewLine}" : "");
        terminal.Line($"{table.Count("ok")} of {runs.Count} runs solved. The table is {Path.Combine(folder, TableName)}"
            + (writesReport ? $", and the report {Path.Combine(folder, ResultNames.Report)}." : "."));
        foreach (var warning in Warnings(runs).Take(MostWarnings).Concat(Failures(runs).Take(MostWarnings)))
        {
            terminal.Warn(warning);
        }

        var codes = runs.Where(run => run.Outcome?.Failure is not null).Select(run => run.Outcome!.ExitCode).ToList();
        if (codes.Count == 0)
        {
            return IsStrict && doubts.Count > 0 ? ExitCode.InDoubt : ExitCode.Done;
        }

        const string Remedy = $"Each has its cause in {TableName}, and log.txt in its folder. The same command tries them again.";
        terminal.Error(new(null, $"{codes.Count} of the {runs.Count} runs failed.", Remedy));
        return codes.Count == runs.Count
            && codes.Distinct().ToList() is [(ExitCode.Bug or ExitCode.BadInput or ExitCode.PluginFault) and { } common]
            ? common
            : ExitCode.NoSolution;
    }
}
