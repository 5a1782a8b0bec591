using System.Globalization;
using Hemivar.Analysis.Hypotheses;
using Hemivar.Cases.Files;
using Hemivar.Messages;
using Hemivar.Reports.Text;

namespace Hemivar.Runs.Laws;

/// <summary>
/// A path for a law as a CSV file: a header, and a row for each step. Spreadsheets' semicolons and tabs are read too.
/// </summary>
public static class PathFile
{
    /// <param name="file">The file.</param>
    /// <param name="known">The columns that it may have besides the time, which is the row's number if it is missing.</param>
    /// <exception cref="InputException">It is no such table.</exception>
    public static LawPath Read(string file, IReadOnlyList<string> known)
    {
        FilePaths.RequireFile(file, "path file", null);
        var lines = CaseText.Read(file).Split('\n')
            .Select((text, index) => (Text: text.Trim(), Where: new Location(file, index + 1)))
            .Where(line => line.Text.Trim(',', ';').Length > 0 && !line.Text.StartsWith("# ", StringComparison.Ordinal)
                && !line.Text.StartsWith("sep=", StringComparison.Ordinal))
            .ToList();
        string[] allowed = [LawPath.Time, .. known];
        if (lines.Count < 2)
        {
            throw new InputException(
                new(file), "The path has no steps.",
                $"Write a header with some of {string.Join(", ", allowed)}, and a row for each step.");
        }

        var separator = ";\t,".FirstOrDefault(lines[0].Text.Contains, ',');
        var path = new LawPath();
        foreach (var name in Cells(lines[0].Text, separator).Select(cell => cell.ToLowerInvariant()))
        {
            if (!allowed.Contains(name) || !path.TryAdd(name, new double[lines.Count - 1]))
            {
                throw new InputException(
                    lines[0].Where,
                    $"The path cannot have {(path.ContainsKey(name) ? "a second" : "a")} column {Spelling.Quote(name)}.",
                    Spelling.Choices(name, allowed, "columns"));
            }
        }

        foreach (var (step, (text, where)) in lines.Skip(1).Index())
        {
            ReadRow(Cells(text, separator), where, path, step);
        }

        path.TryAdd(LawPath.Time, [.. Enumerable.Range(1, lines.Count - 1).Select(step => (double)step)]);
        return WithRisingTimes(path, step => lines[step + 1].Where);
    }

    /// <summary>Writes the columns, and gives the file's path.</summary>
    public static string Write(string file, LawPath path)
    {
        var table = new CsvTable(path.Keys);
        for (var step = 0; step < path.Steps; step++)
        {
            table.Add([.. path.Values.Select(column => (object)column[step])]);
        }

        WholeFile.WriteText(file, table.ToString());
        return file;
    }

    private static string[] Cells(string line, char separator) =>
        Array.ConvertAll(line.TrimEnd(separator).Split(separator), cell => cell.Trim().Trim('"').Trim());

    private static void ReadRow(string[] cells, Location where, LawPath path, int step)
    {
        if (cells.Length != path.Count)
        {
            throw new InputException(
                where, $"The row has {cells.Length} values, but the header has {path.Count}.",
                "Give one number for each column.");
        }

        // A comma that is left in a cell did not part the cells, so it is a decimal comma.
        foreach (var (cell, column) in cells.Zip(path.Values))
        {
            if (!double.TryParse(cell.Replace(',', '.'), CultureInfo.InvariantCulture, out column[step])
                || !double.IsFinite(column[step]))
            {
                throw new InputException(where, $"{Spelling.Quote(cell)} is no number.", "Write it as in 0.01 or 1e-2.");
            }
        }
    }

    // Every path starts at rest at t = 0. A first row that only says so is no step.
    private static LawPath WithRisingTimes(LawPath path, Func<int, Location> rowOf)
    {
        var times = path[LawPath.Time];
        var first = path.Steps > 1 && path.All(column => column.Value[0] == 0 || column.Key == ContactRig.Pressure) ? 1 : 0;
        for (var step = first; step < times.Length; step++)
        {
            if (!(times[step] > (step == 0 ? 0 : times[step - 1])))
            {
                throw new InputException(
                    rowOf(step), $"The time {times[step]} does not follow the one before.",
                    "The path starts at rest at t = 0: let t rise.");
            }
        }

        path.Keys.ToList().ForEach(name => path[name] = path[name][first..]);
        return path;
    }
}
