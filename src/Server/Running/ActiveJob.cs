using Hemivar.Server.Jobs;
using Hemivar.Server.Storage;

namespace Hemivar.Server.Running;

/// <summary>A job that holds one of the host's places: what its runner and the rest of the host tell each other.</summary>
/// <param name="job">The job as it was stored: in the state Running if an earlier host had taken it up.</param>
internal sealed class ActiveJob(Job job, JobStore store, CancellationToken shutdown)
{
    private Outcome? verdict = job.CancelRequested ? Outcome.Cancelled : null;

    public Job Job { get; } = job;

    public JobFolder Folder { get; } = store.FolderOf(job.Id);

    /// <summary>Fires when the host stops. The job then stays as it is in the database, for the next start.</summary>
    public CancellationToken Shutdown { get; } = shutdown;

    /// <summary>What the job waits for although it has left the host's own queue, or null.</summary>
    public string? WaitingFor { get; set; }

    /// <summary>Set once the job must be stopped, to the outcome that it then has.</summary>
    public Outcome? Verdict => Volatile.Read(ref verdict);

    /// <summary>Whether it was cancelled, be it after it had been stopped for another cause.</summary>
    public bool IsCancelled { get; private set; }

    /// <summary>Whether an earlier host left it with Slurm.</summary>
    public bool IsWithSlurm => Job.Handle is { } handle && SlurmRunner.Owns(handle);

    /// <summary>The first cause stands.</summary>
    public void Stop(Outcome outcome)
    {
        IsCancelled |= outcome == Outcome.Cancelled;
        Interlocked.CompareExchange(ref verdict, outcome, null);
    }

    public void RecordAttempt(string handle) => store.RecordAttempt(Job.Id, handle);
}
