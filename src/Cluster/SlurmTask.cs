namespace Hemivar.Cluster;

/// <summary>What Slurm says of a job, or of one task of an array.</summary>
/// <param name="JobId">The job, or the whole array.</param>
/// <param name="Index">The index in the array; null for a single job.</param>
/// <param name="State">Slurm's name for the state, such as <c>PENDING</c> or <c>TIMEOUT</c>.</param>
/// <param name="Reason">Why it is in that state, such as <c>Resources</c>; <c>None</c> if Slurm gives no reason.</param>
/// <param name="ExitCode">
/// The script's exit code, or 128 plus the signal that ended it. Zero until it has finished; null if it cannot be read.
/// </param>
public sealed record SlurmTask(SlurmId JobId, int? Index, string State, string Reason, int? ExitCode)
{
    /// <summary>
    /// A node that cannot open the job's log reports its error number 4021 as the job's status. Read as a status, that is
    /// signal 53, which nothing sends.
    /// </summary>
    private const int LogCannotBeOpened = 128 + 53;

    public bool IsWaiting => State is "PENDING" or "CONFIGURING" or "REQUEUED" or "REQUEUE_HOLD" or "REQUEUE_FED"
        or "RESV_DEL_HOLD" or "SPECIAL_EXIT" or "EXPEDITING";

    /// <summary>It has started, but Slurm has paused it, and does not count this time against its limit.</summary>
    public bool IsSuspended => State == "SUSPENDED";

    public bool IsFinished => State is "COMPLETED" or "FAILED" || KillReason is not null;

    /// <summary>It is only the record that a refused submission leaves behind.</summary>
    public bool WasRefused => this is { State: "FAILED", Reason: "BadConstraints" };

    /// <summary>A sentence with the cause if Slurm ended the task; null if it is unfinished or ended by itself.</summary>
    public string? KillReason => State switch
    {
        "TIMEOUT" or "DEADLINE" => "Slurm stopped it at its time limit.",
        "OUT_OF_MEMORY" => "Slurm stopped it at its memory limit.",
        "CANCELLED" => "It was cancelled in Slurm.",
        "PREEMPTED" => "Slurm gave its node to another job.",
        "NODE_FAIL" or "BOOT_FAIL" => "Its Slurm node failed.",
        "FAILED" when ExitCode == LogCannotBeOpened => "Its Slurm node could not open its log: the nodes must share the files.",
        _ => null,
    };
}
