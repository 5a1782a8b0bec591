using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace Hemivar.Messages;

/// <summary>How progress is shown on standard error.</summary>
public enum ProgressStyle
{
    /// <summary>One line that is rewritten in place on a terminal, and nothing elsewhere.</summary>
    Auto,

    /// <summary>A plain line for each report, starting with "progress: ".</summary>
    Lines,

    None,
}

/// <summary>All that a command prints. Answers go to standard output, everything else to standard error. Thread-safe.</summary>
/// <param name="output">Standard output.</param>
/// <param name="error">Standard error.</param>
/// <param name="isInteractive">Whether a person is watching standard error.</param>
public sealed class Terminal(TextWriter output, TextWriter error, bool isInteractive = false)
{
    private const int ParagraphWidth = 110;

    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>A command that has run for less than this needs no clock.</summary>
    private static readonly TimeSpan LongWait = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly List<string> warnings = [];
    private int progressWidth;
    private long lastDrawn;

    /// <summary>Whether --json was given: <see cref="Document"/> then prints, and <see cref="Line"/> does not.</summary>
    public bool WantsJson { get; set; }

    public ProgressStyle ProgressStyle { get; set; }

    /// <summary>When the command began, as a timestamp of <see cref="Stopwatch"/>.</summary>
    public long Started { get; init; } = Stopwatch.GetTimestamp();

    public bool HasPrintedDocument { get; private set; }

    /// <summary>The warnings given so far.</summary>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            lock (gate)
            {
                return [.. warnings];
            }
        }
    }

    /// <summary>The process's own streams, in UTF-8 whatever the locale.</summary>
    public static Terminal OfProcess()
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = encoding;
        }

        // What a plugin prints must not end up in the answer, which may be JSON.
        Console.SetOut(Writer(Console.OpenStandardError()));
        return new(Writer(Console.OpenStandardOutput()), Writer(Console.OpenStandardError()), !Console.IsErrorRedirected);

        StreamWriter Writer(Stream stream) => new(stream, encoding) { AutoFlush = true };
    }

    /// <summary>A line of the answer, for people. Silent with --json.</summary>
    public void Line(string text = "")
    {
        if (!WantsJson)
        {
            Write(output, text);
        }
    }

    /// <summary>Sentences of the answer, broken between words. Silent with --json.</summary>
    public void Paragraph(string text, string indent = "")
    {
        var line = "";
        foreach (var word in text.Split(' '))
        {
            if (line.Length > 0 && line.Length + word.Length > ParagraphWidth)
            {
                Line(indent + line);
                line = "";
            }

            line += line.Length == 0 ? word : " " + word;
        }

        Line(indent + line);
    }

    /// <summary>Rows of the answer in aligned columns. Silent with --json.</summary>
    public void Table(IEnumerable<string[]> rows, string indent = "")
    {
        var table = rows.ToList();
        var widths = new int[table.Count == 0 ? 0 : table.Max(row => row.Length)];
        foreach (var row in table)
        {
            // The last cell of a row may run on without widening its column.
            for (var column = 0; column < row.Length - 1; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        foreach (var row in table)
        {
            Line((indent + string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column])))).TrimEnd());
        }
    }

    /// <summary>The answer, for programs. Silent without --json.</summary>
    public void Document(JsonNode document)
    {
        if (WantsJson)
        {
            HasPrintedDocument = true;
            Write(output, Json.Text(document).TrimEnd());
        }
    }

    /// <summary>The same, from a file that may be too long to be held in memory.</summary>
    public void DocumentIn(string path)
    {
        if (!WantsJson)
        {
            return;
        }

        HasPrintedDocument = true;
        using var reader = new StreamReader(path);
        var block = new char[1 << 16];
        lock (gate)
        {
            ClearProgress();
            while (reader.Read(block) is > 0 and var length)
            {
                output.Write(block, 0, length);
            }
        }
    }

    /// <summary>A remark on standard error.</summary>
    public void Note(string text) => Write(error, text);

    /// <summary>A warning on standard error. The same one is given only once.</summary>
    /// <param name="text">The warning.</param>
    /// <param name="isInAnswer">Whether the answer shows it too, so that a person who sees both is spared one.</param>
    public void Warn(string text, bool isInAnswer = false)
    {
        lock (gate)
        {
            if (warnings.Contains(text))
            {
                return;
            }

            warnings.Add(text);
            if (!isInAnswer || !isInteractive || WantsJson)
            {
                Write(error, $"warning: {text}");
            }
        }
    }

    public void Error(Mistake mistake)
    {
        var place = mistake.Location is null ? "" : $"{mistake.Location}: ";
        Write(
            error,
            $"{place}error: {mistake.Cause}{(mistake.Remedy.Length == 0 ? "" : $"{Environment.NewLine}  {mistake.Remedy}")}");
    }

    /// <summary>Says what is going on now. The next output replaces it.</summary>
    /// <param name="text">One line.</param>
    /// <param name="isFrequent">Whether it may be skipped when it follows the last one closely.</param>
    public void Progress(string text, bool isFrequent = false)
    {
        lock (gate)
        {
            if (isFrequent && Stopwatch.GetElapsedTime(lastDrawn) < RedrawInterval)
            {
                return;
            }

            lastDrawn = Stopwatch.GetTimestamp();
            if (ProgressStyle == ProgressStyle.Lines)
            {
                error.WriteLine($"progress: {text.ReplaceLineEndings(" ")}");
            }
            else if (ProgressStyle == ProgressStyle.Auto && isInteractive)
            {
                // A line that wrapped could not be rewritten.
                var line = text[..Math.Min(text.Length, 79)];
                error.Write($"\r{line.PadRight(progressWidth)}");
                progressWidth = line.Length;
            }
        }
    }

    /// <summary>
    /// The same for work on this machine, with the time since the command began. On a terminal that keeps running.
    /// </summary>
    public void TimedProgress(string text, bool isFrequent = false)
    {
        lock (gate)
        {
            var (elapsed, before) = (Stopwatch.GetElapsedTime(Started), lastDrawn);
            Progress(elapsed < LongWait ? text : $"[{(int)elapsed.TotalMinutes}:{elapsed.Seconds:00}] {text}", isFrequent);
            var drawn = lastDrawn;
            if (progressWidth > 0 && drawn != before)
            {
                _ = Task.Delay(Tick).ContinueWith(_ => Repeat(drawn), TaskScheduler.Default);
            }
        }

        void Repeat(long drawn)
        {
            lock (gate)
            {
                if (progressWidth > 0 && lastDrawn == drawn)
                {
                    TimedProgress(text);
                }
            }
        }
    }

    public void ClearProgress()
    {
        lock (gate)
        {
            if (progressWidth > 0)
            {
                error.Write($"\r{new string(' ', progressWidth)}\r");
                progressWidth = 0;
            }
        }
    }

    private void Write(TextWriter writer, string text)
    {
        lock (gate)
        {
            ClearProgress();
            writer.WriteLine(text);
        }
    }
}
