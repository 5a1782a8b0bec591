using System.Numerics;
using System.Text;
using Hemivar.Messages;
using Hemivar.Reports.Plots;

namespace Hemivar.Reports.Results;

/// <summary>A plot with the stem of its files' names, and the text below it in a report.</summary>
public sealed record Figure(string Name, Chart Chart, string Caption = "")
{
    /// <summary>What a report shows instead, if the plot follows the slider there.</summary>
    public Plot? WithFrames { get; init; }

    /// <summary>Whether it shows only steps that converged, and so is a result even when the solve has failed.</summary>
    public bool IsOfEarlierSteps { get; init; }
}

/// <summary>
/// The folder of plots for a paper. People edit and copy these files, and a paper may have a folder of the same name. So each
/// ends in a stamp of its name and content, and only one that still matches its stamp is ever deleted or replaced.
/// </summary>
public static class FigureFiles
{
    public const string Folder = "figures";

    /// <summary>File systems allow 255 bytes.</summary>
    private const int LongestStem = 100;

    /// <summary>Far more than any plot takes. A larger file is not read.</summary>
    private const int MostBytes = 20_000_000;

    /// <summary>The two files of each figure, named from the results' folder.</summary>
    /// <param name="command">The command that writes them, and alone may replace them.</param>
    /// <param name="figures">The figures. One whose name is taken gets a number.</param>
    public static IEnumerable<(string Name, string Text)> Of(string command, IEnumerable<Figure> figures)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var figure in figures)
        {
            var (stem, number) = (StemOf(figure.Name), 1);
            var name = stem;
            while (!taken.Add(name))
            {
                name = $"{stem}-{++number}";
            }

            var heading = $"% {figure.Chart.Title.ReplaceLineEndings(" ")}\n"
                + $"% Put \\usepackage{{pgfplots}} in the preamble, and \\input{{{Folder}/{name}}} in a figure.\n";
            yield return Stamped($"{name}.svg", figure.Chart.ToSvg(withTitle: false));
            yield return Stamped($"{name}.tex", heading + figure.Chart.ToLatex());
        }

        (string, string) Stamped(string name, string text) => ($"{Folder}/{name}", text + Stamp(command, name, text));
    }

    /// <summary>Writes the files, and returns their names. A file that is in the way is renamed.</summary>
    public static List<string> Write(string results, string command, IEnumerable<Figure> figures, Terminal terminal)
    {
        var names = new List<string>();
        foreach (var (name, text) in Of(command, figures))
        {
            var path = Path.Combine(results, name);
            if (File.Exists(path))
            {
                ResultFolder.SetAside(new(path), Path.Combine(results, Folder), terminal);
            }

            WholeFile.WriteText(path, text);
            names.Add(name);
        }

        return names;
    }

    /// <summary>Deletes the figures of an earlier run that are still just as this command wrote them.</summary>
    public static void Clear(string results, string command)
    {
        if (new DirectoryInfo(Path.Combine(results, Folder)) is not { Exists: true } folder)
        {
            return;
        }

        var ours = Array.FindAll(folder.GetFiles(), file => WholeFile.IsDraft(file.Name) || IsUntouched(file, command));
        Array.ForEach(ours, file => file.Delete());
        if (ours.Length > 0 && folder.LinkTarget is null && !folder.EnumerateFileSystemInfos().Any())
        {
            folder.Delete();
        }
    }

    private static bool IsUntouched(FileInfo file, string command)
    {
        if (file.Extension is not (".svg" or ".tex") || file.LinkTarget is not null || file.Length is 0 or > MostBytes)
        {
            return false;
        }

        var text = File.ReadAllText(file.FullName);
        var length = text.Length - Stamp(command, file.Name, "").Length;
        return length > 0 && text[length..] == Stamp(command, file.Name, text[..length]);
    }

    // A name that TeX and every file system take as it is.
    private static string StemOf(string name)
    {
        var letters = name[..Math.Min(name.Length, LongestStem)].ToCharArray();
        for (var i = 0; i < letters.Length; i++)
        {
            letters[i] = char.IsAsciiLetterOrDigit(letters[i]) ? letters[i] : ' ';
        }

        return string.Join('-', new string(letters).Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private static string Stamp(string command, string name, string text)
    {
        var sum = 0u;
        foreach (var unit in Encoding.UTF8.GetBytes(name + text))
        {
            sum = BitOperations.Crc32C(sum, unit);
        }

        var words = $"Written by hemivar {command}, checksum {sum:x8}";
        return name.EndsWith(".svg", StringComparison.Ordinal) ? $"<!-- {words} -->\n" : $"% {words}\n";
    }
}
