using System.Text.Json.Nodes;
using Hemivar.Messages;
using Hemivar.Reports.Results;
using Hemivar.Reports.Text;

namespace Hemivar.Runs.Studies;

/// <summary>Writes the files of a study.</summary>
public static class StudyFiles
{
    private const string Summary = "study.json";

    public static (JsonObject Document, IReadOnlyList<string> Files) Write(
        string folder, StudyFindings findings, bool writesReport, Terminal terminal)
    {
        StudyPlot[] plots = [.. new StudyPlots(findings).All()];
        List<(string Name, string Text)> files =
        [
            ("study.csv", Csv([.. StudyJson.Rows(findings.Result)])),
            ("study.tex", StudyLatex.Of(findings)),
            .. plots.Select(plot => (plot.File, plot.Figure.Chart.ToSvg())),
        ];
        if (findings.Result.InSteps is { } inSteps)
        {
            files.Insert(1, ("study-steps.csv", Csv([.. StudyJson.Rows(inSteps)])));
        }

        if (writesReport)
        {
            files.Insert(0, (ResultNames.Report, StudyReport.Render(findings, plots)));
        }

        string[] names = [.. files.Select(file => file.Name), Summary];
        var document = StudyJson.Of(findings, names);
        ListedFiles.Replace(folder, Summary, document, files, plots.Select(plot => plot.Figure), terminal);
        return (document, names);
    }

    private static string Csv((string Key, object? Value)[][] rows) => rows.Aggregate(
        new CsvTable(rows[0].Select(entry => entry.Key)),
        (table, row) => table.Add([.. row.Select(entry => entry.Value)])).ToString();
}
