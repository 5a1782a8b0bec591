using System.Text;

namespace Hemivar.Server.Jobs;

/// <summary>A job, and a stretch of what it wrote to standard error.</summary>
/// <param name="Job">The job as it was just before the lines were read.</param>
/// <param name="Lines">Progress lines, warnings and errors.</param>
/// <param name="Next">Where the next stretch starts.</param>
/// <param name="Complete">The job has ended, and no lines follow these.</param>
public sealed record JobLog(Job Job, IReadOnlyList<string> Lines, long Next, bool Complete)
{
    /// <summary>Marks the lines that only say how far the job has come.</summary>
    public const string ProgressPrefix = "progress: ";

    private const int MostBytes = 1 << 16;

    internal static JobLog Read(Job job, JobFolder folder, long from)
    {
        using var file = JobFolder.Read(folder.StandardError);
        var bytes = ReadAt(file, from, MostBytes);
        var complete = job.HasEnded && from + bytes.Length >= file.Length;

        // Hold an unfinished line back, unless it is the last or fills a whole stretch.
        var wholeLines = bytes.LastIndexOf((byte)'\n') + 1;
        var length = complete || (wholeLines == 0 && bytes.Length == MostBytes) ? bytes.Length : wholeLines;
        return new JobLog(job, LinesOf(bytes[..length]), from + length, complete);
    }

    internal static string? LastProgress(JobFolder folder)
    {
        const int TailBytes = 4096;
        using var file = JobFolder.Read(folder.StandardError);
        var bytes = ReadAt(file, Math.Max(file.Length - TailBytes, 0), TailBytes);
        var wholeLines = LinesOf(bytes[..(bytes.LastIndexOf((byte)'\n') + 1)]);
        return wholeLines.FindLast(line => line.StartsWith(ProgressPrefix, StringComparison.Ordinal))?[ProgressPrefix.Length..];
    }

    /// <summary>The log's last lines, where its errors stand, but none from before a position.</summary>
    internal static List<string> LastLines(JobFolder folder, long notBefore)
    {
        using var file = JobFolder.Read(folder.StandardError);
        return LinesOf(ReadAt(file, Math.Max(file.Length - MostBytes, notBefore), MostBytes));
    }

    private static Span<byte> ReadAt(Stream file, long position, int count)
    {
        var bytes = new byte[Math.Clamp(file.Length - position, 0, count)];
        file.Position = Math.Min(position, file.Length);
        return bytes.AsSpan(0, file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
    }

    private static List<string> LinesOf(ReadOnlySpan<byte> bytes)
    {
        using var reader = new StringReader(Encoding.UTF8.GetString(bytes));
        List<string> lines = [];
        while (reader.ReadLine() is { } line)
        {
            lines.Add(line);
        }

        return lines;
    }
}
