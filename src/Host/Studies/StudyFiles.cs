using System.Text.Json;
using System.Text.Json.Nodes;
using Hemivar.Host.Commands;
using Hemivar.Host.Reports;
using Hemivar.Host.Results;

namespace Hemivar.Host.Studies;

/// <summary>Writes the files of a study. study.json goes first and comes last, so it is there only beside a complete set.</summary>
internal static class StudyFiles
{
    private const string Summary = "study.json";

    public static (JsonObject Document, IReadOnlyList<string> Files) Write(string folder, StudyFindings findings, bool writesReport, Terminal terminal)
    {
        StudyPlot[] plots = [.. new StudyPlots(findings).All()];
        List<(string Name, string Text)> files = [("study.csv", Csv(findings)), ("study.tex", StudyLatex.Of(findings)), .. plots.Select(plot => (plot.File, plot.Figure.Svg))];
        if (writesReport)
        {
            files.Insert(0, ("report.html", StudyReport.Render(findings, plots)));
        }

        string[] names = [.. files.Select(file => file.Name), Summary];
        var document = StudyJson.Of(findings, names);
        foreach (var name in EarlierFiles(folder))
        {
            File.Delete(Path.Combine(folder, name));
        }

        foreach (var (name, text) in files.Append((Summary, Json.Text(document))))
        {
            var path = Path.Combine(folder, name);
            if (File.Exists(path))
            {
                ResultFolder.SetAside(new(path), folder, terminal);
            }

            WholeFile.WriteText(path, text);
        }

        return (document, names);
    }

    private static string Csv(StudyFindings findings)
    {
        var rows = StudyJson.Rows(findings.Result).ToList();
        return rows.Aggregate(new CsvTable(rows[0].Select(entry => entry.Key)), (table, row) => table.Add([.. row.Select(entry => entry.Value)])).ToString();
    }

    // What an earlier study lists as its own. A plot that this one does not make would otherwise pass for one of its results.
    private static string[] EarlierFiles(string folder)
    {
        try
        {
            var earlier = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, Summary)));
            return (string?)earlier?["generator"] is { } generator && generator.StartsWith("Hemivar", StringComparison.Ordinal) && earlier["files"] is JsonArray listed
                ? [Summary, .. listed.Select(name => Path.GetFileName((string?)name ?? "")).Where(name => File.Exists(Path.Combine(folder, name)))]
                : [];
        }
        catch (Exception exception) when (exception is IOException or JsonException or InvalidOperationException)
        {
            return [];
        }
    }
}
