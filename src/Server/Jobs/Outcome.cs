namespace Hemivar.Server.Jobs;

/// <summary>How a job ended.</summary>
internal sealed record Outcome(JobState State, int? ExitCode, string? Reason, string? Message)
{
    /// <summary>With --strict, the results are whole but have doubts. No command has a higher exit code.</summary>
    private const int Doubtful = 5;

    public static Outcome Cancelled { get; } = new(JobState.Cancelled, null, StopReason.Cancelled, "The job was cancelled.");

    /// <summary>It has not ended after all: the host's disk is full, and the job goes back into the queue.</summary>
    public static Outcome WaitsForRoom { get; } = new(JobState.Queued, null, null, null);

    /// <summary>Whether a command with this exit code has written all its results.</summary>
    public static bool LeavesResults(int? exitCode) => exitCode is 0 or Doubtful;

    public static Outcome Exited(int code) => code is >= 0 and <= Doubtful
        ? new(code == 0 ? JobState.Done : JobState.Failed, code, null, null)
        : Stopped(
            StopReason.Killed,
            $"The job's process crashed or was killed (status {code}). "
            + "Its log may say why; a plugin that calls itself without end is one cause.");

    public static Outcome Stopped(string reason, string message) => new(JobState.Failed, null, reason, message);

    public static Outcome OutOfTime(Limits limits) => Stopped(
        StopReason.TimeLimit,
        $"The job was stopped at the host's time limit of {Quantities.Duration(limits.JobSeconds)}. "
        + "Make it smaller, or ask the administrator for a longer --time.");

    public static Outcome OutOfMemory(Limits limits) => Stopped(
        StopReason.MemoryLimit,
        $"The job was stopped at the host's memory limit of {Quantities.Size(limits.JobMemoryBytes)}. "
        + "Use a coarser mesh, or ask the administrator for more --memory.");

    public static Outcome OutOfDisk(Limits limits) => Stopped(
        StopReason.DiskLimit,
        $"The job was stopped because your jobs fill the {Quantities.Size(limits.DiskBytesPerUser)} of disk that each user has. "
        + "Delete some, and submit it again.");

    public static Outcome LargerThanHost(long cap) => Stopped(
        StopReason.DiskLimit,
        $"The job was stopped because it alone fills the {Quantities.Size(cap)} of disk that the host may use. "
        + "Have it write less, or ask the administrator for a larger --max-disk.");
}
