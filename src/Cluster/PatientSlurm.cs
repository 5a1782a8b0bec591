using System.Diagnostics;

namespace Hemivar.Cluster;

/// <summary>
/// Talks to a controller that is sometimes too busy to answer, or is restarting, and submits each job exactly once.
/// </summary>
/// <param name="slurm">The cluster.</param>
/// <param name="patience">How long a silence may last before it is an error.</param>
/// <param name="onSilence">Told of each failure after which Slurm will be asked again.</param>
public sealed class PatientSlurm(Slurm slurm, TimeSpan patience, Action<SlurmException> onSilence)
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);

    /// <summary>
    /// How long to wait before asking again, after having waited for some time already. It spares the controller.
    /// </summary>
    public static TimeSpan PauseAfter(TimeSpan waited) =>
        TimeSpan.FromTicks(Math.Clamp(waited.Ticks / 4, ShortestPause.Ticks, LongestPause.Ticks));

    /// <summary>Repeats a question while the controller does not answer it.</summary>
    public async Task<T> AskAsync<T>(Func<Slurm, Task<T>> ask, CancellationToken cancellation)
    {
        for (var silence = Stopwatch.StartNew(); ; await Task.Delay(PauseAfter(silence.Elapsed), cancellation))
        {
            try
            {
                return await ask(slurm);
            }
            catch (SlurmException error) when (error.Fault == SlurmFault.Silent && silence.Elapsed < patience)
            {
                onSilence(error);
            }
        }
    }

    public Task CancelAsync(SlurmId job, CancellationToken cancellation) => AskAsync(
        async cluster =>
        {
            await cluster.CancelAsync(job);
            return job;
        },
        cancellation);

    /// <summary>
    /// Queues a job. An sbatch that timed out may have got through, so the job is then first sought by its name.
    /// </summary>
    /// <param name="job">The job.</param>
    /// <param name="namesakes">The jobs of the same name that were submitted before.</param>
    /// <param name="cancellation">Ends the waiting. A job may then be left, under its name.</param>
    public async Task<SlurmId> SubmitAsync(SlurmJob job, IReadOnlyCollection<SlurmId> namesakes, CancellationToken cancellation)
    {
        var attempts = 0;
        var id = await AskAsync(
            async _ => attempts++ > 0 && await CopiesAsync() is [var arrived, ..] ? arrived : await slurm.SubmitAsync(job),
            cancellation);

        // A request may also have reached the controller only after the search for it.
        var copies = attempts > 1 ? await AskAsync(_ => CopiesAsync(), cancellation) : [];
        foreach (var copy in copies.Where(copy => copy != id))
        {
            await CancelAsync(copy, cancellation);
        }

        return id;

        async Task<List<SlurmId>> CopiesAsync() => [.. (await slurm.FindAsync(job.Name)).Except(namesakes)];
    }
}
