using System.Text.Json;

namespace Hemivar.Server.Jobs;

/// <summary>What a job left in its folder, read against what its own summary says that it wrote.</summary>
internal sealed class JobResults(Job job, JobFolder folder)
{
    /// <summary>They are kept in the database and sent with each list of jobs, so a sweep's thousands are cut short.</summary>
    private const int MostDoubts = 20;

    public List<ResultFile> Files { get; } = folder.ResultFiles();

    public ResultSize Size => new(Files.Count, Files.Sum(file => file.Bytes));

    public List<JobDoubt> Doubts => [.. (Document?.Doubts ?? []).Distinct().Take(MostDoubts)];

    /// <summary>The file that a command writes last, and that lists the others. A check writes none.</summary>
    private string? DocumentName => job.Kind switch
    {
        JobKind.Solve => "summary.json",
        JobKind.Study => "study.json",
        JobKind.Sweep => "sweep.json",
        _ => null,
    };

    private Listing? Document =>
        field ??= Read(DocumentName is null ? folder.StandardOutput : Path.Combine(folder.Results, DocumentName));

    /// <summary>What a job with this exit code must have left but is not there, as a phrase; null if all is there.</summary>
    public string? Missing(int? exitCode)
    {
        if (DocumentName is not null && Outcome.LeavesResults(exitCode))
        {
            if (Document is null)
            {
                return $"{DocumentName} is missing or damaged";
            }

            var absent = (Document.Files ?? []).Except(Files.Select(file => file.Path)).ToList();
            if (absent.Count > 0)
            {
                return absent.Count == 1 ? $"{absent[0]} is missing" : $"{absent[0]} and {absent.Count - 1} more are missing";
            }
        }

        return Size.Files < job.Results.Files ? $"only {Size.Files} of its {job.Results.Files} files are there"
            : Size.Bytes < job.Results.Bytes ? "a file has been cut short"
            : null;
    }

    private static Listing? Read(string path)
    {
        try
        {
            using var file = JobFolder.Read(path);
            return JsonSerializer.Deserialize<Listing>(file, ApiJson.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Listing(List<string>? Files, List<JobDoubt>? Doubts);
}
