using System.Text.Json;
using System.Text.Json.Nodes;
using Hemivar.Host.Commands;
using Hemivar.Host.Reports;

namespace Hemivar.Host.Studies;

/// <summary>Writes the files of a study. study.json goes first and comes last, so it is there only beside a complete set.</summary>
internal static class StudyFiles
{
    private const string Summary = "study.json";

    public static (JsonObject Document, IReadOnlyList<string> Files) Write(string folder, StudyFindings findings, bool writesReport)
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
            WholeFile.WriteText(Path.Combine(folder, name), text);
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
            var listed = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, Summary)))?["files"]?.AsArray().Select(name => (string?)name) ?? [];
            return [Summary, .. listed.OfType<string>().Where(name => name == Path.GetFileName(name) && Path.GetExtension(name) is ".svg" or ".html")];
        }
        catch (Exception exception) when (exception is IOException or JsonException or InvalidOperationException)
        {
            return [];
        }
    }
}
