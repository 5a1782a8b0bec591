using System.Text;
using System.Text.Json.Nodes;
using Hemivar.Messages;

namespace Hemivar.Reports.Results;

/// <summary>
/// incomplete.json: the summaries of the steps so far, one to a line. Each is written over the closing brackets, together with
/// new ones, so the file is a whole document whenever the run is killed. It also keeps the steps of a long run out of memory.
/// </summary>
internal sealed class StepJournal(string path)
{
    private const string Closing = "\n]}\n";
    private const string StartOfStep = "{\"step\":";

    private static readonly string Opening =
        $"{{\"format\": {Summary.Format}, \"generator\": \"Hemivar {Product.Version}\", \"converged\": false, \"steps\": [";

    /// <summary>Where the closing brackets begin; zero until there is a step.</summary>
    public long End { get; private set; }

    /// <summary>The JSON text of each step.</summary>
    public IEnumerable<string> Steps => End == 0
        ? []
        : File.ReadLines(path).Where(line => line.StartsWith(StartOfStep, StringComparison.Ordinal))
            .Select(line => line.TrimEnd(','));

    public void Add(JsonObject step)
    {
        var text = new MemoryStream();
        text.Write(Encoding.UTF8.GetBytes(End == 0 ? Opening + "\n" : ",\n"));
        Json.WriteLine(text, step);
        WriteAtEnd(text);
    }

    /// <summary>Takes up the file of an earlier run as it was at one of its <see cref="End"/>s.</summary>
    public void CutAt(long end)
    {
        End = end;
        WriteAtEnd(new());
    }

    private void WriteAtEnd(MemoryStream text)
    {
        var added = text.Length;
        text.Write(Encoding.UTF8.GetBytes(Closing));
        using var file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write);
        RandomAccess.Write(file, text.GetBuffer().AsSpan(0, (int)text.Length), End);
        RandomAccess.SetLength(file, End + text.Length);
        End += added;
    }
}
