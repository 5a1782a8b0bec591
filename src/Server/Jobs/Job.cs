using System.Text.Json.Serialization;

namespace Hemivar.Server.Jobs;

/// <summary>The hemivar command that a job runs.</summary>
public enum JobKind
{
    Solve,
    Check,
    Study,
    Sweep,
}

public enum JobState
{
    Queued,
    Running,
    Done,
    Failed,
    Cancelled,
}

/// <summary>A plugin that a job ran with.</summary>
public sealed record JobPlugin(string Name, string Version, string Hash)
{
    /// <summary>The offer that it came from; null if it is installed on the host.</summary>
    public long? Offer { get; init; }

    /// <summary>The member who offered it.</summary>
    public string? Author { get; init; }

    /// <summary>Which of the author's offers of this name it is, counted from 1.</summary>
    public int? Revision { get; init; }
}

/// <summary>A reason why a converged result may not answer the user's question.</summary>
public sealed record JobDoubt(string Kind, string Message);

/// <summary>The number and the size of a job's result files.</summary>
internal readonly record struct ResultSize(int Files, long Bytes);

/// <summary>A job as the API shows it.</summary>
public sealed record Job
{
    public required string Id { get; init; }

    public required string Owner { get; init; }

    public required JobKind Kind { get; init; }

    public required string Name { get; init; }

    /// <summary>The uploaded file that is the case.</summary>
    public required string Case { get; init; }

    /// <summary>The values of each option in <see cref="JobOption.All"/> that was given.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<string>> Options { get; init; }

    public required JobState State { get; init; }

    public required DateTimeOffset Submitted { get; init; }

    public DateTimeOffset? Started { get; init; }

    public DateTimeOffset? Finished { get; init; }

    /// <summary>How often the job was started: more than once only if the host stopped or its disk filled while it ran.</summary>
    public int Attempts { get; init; }

    /// <summary>The command's exit code; null unless it ended by itself.</summary>
    public int? ExitCode { get; init; }

    /// <summary>One of <see cref="StopReason"/> if the command did not end by itself.</summary>
    public string? Reason { get; init; }

    /// <summary>The reason in words, with a remedy.</summary>
    public string? Message { get; init; }

    /// <summary>The latest progress line, or what the job waits for, until it has ended.</summary>
    public string? Progress { get; init; }

    /// <summary>What the job takes of its owner's disk space.</summary>
    public long Bytes { get; init; }

    public IReadOnlyList<JobPlugin> Plugins { get; init; } = [];

    /// <summary>The first doubts of its results. They are all in its result files.</summary>
    public IReadOnlyList<JobDoubt> Doubts { get; init; } = [];

    /// <summary>When the host will delete it; null while it has not ended, and on a host that keeps jobs for ever.</summary>
    public DateTimeOffset? Expires { get; init; }

    [JsonIgnore]
    public bool HasEnded => State is not (JobState.Queued or JobState.Running);

    /// <summary>Finds the job's process, or its Slurm job, again after a restart of the host.</summary>
    internal string? Handle { get; init; }

    internal bool CancelRequested { get; init; }

    /// <summary>The approved offers that served the owner when the job was submitted.</summary>
    internal IReadOnlyList<long> Offers { get; init; } = [];

    /// <summary>What it left when it ended. Nothing for a job of a host that did not record it.</summary>
    internal ResultSize Results { get; init; }
}

/// <summary>Why a job did not end by itself.</summary>
public static class StopReason
{
    public const string Cancelled = "cancelled";
    public const string TimeLimit = "time-limit";
    public const string MemoryLimit = "memory-limit";
    public const string DiskLimit = "disk-limit";
    public const string Killed = "killed";
    public const string HostError = "host-error";
}
