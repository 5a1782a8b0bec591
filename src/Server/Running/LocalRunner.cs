using System.Diagnostics;
using Hemivar.Server.Jobs;

namespace Hemivar.Server.Running;

/// <summary>Runs a job as a child process, and kills it at its limits. The child ends with the host, and the next host starts it again.</summary>
internal sealed class LocalRunner(ActiveJob active, Launch launch, Limits limits)
{
    public static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    public async Task<Outcome> RunAsync()
    {
        if (active.Job.Handle is { } earlier)
        {
            ProcessTree.KillLeftover(earlier);
            await File.AppendAllTextAsync(active.Folder.StandardError, "\nThe host was restarted, so the job starts again.\n");
        }

        if (active.Verdict is { } verdict)
        {
            return verdict;
        }

        await using var output = new FileStream(active.Folder.StandardOutput, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        await using var log = new FileStream(active.Folder.StandardError, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
        using var process = launch.Start();
        using var lifeline = process.StandardInput;
        using var outputPipe = process.StandardOutput;
        using var logPipe = process.StandardError;
        Task[] copies = [outputPipe.BaseStream.CopyToAsync(output), logPipe.BaseStream.CopyToAsync(log)];
        try
        {
            active.RecordAttempt(ProcessTree.HandleOf(process));
            return await WatchAsync(process, copies);
        }
        finally
        {
            if (!process.HasExited)
            {
                ProcessTree.Kill(process);
                await process.WaitForExitAsync();
            }

            await Task.WhenAny(Task.WhenAll(copies), Task.Delay(Grace));
        }
    }

    private async Task<Outcome> WatchAsync(Process process, Task[] copies)
    {
        var clock = Stopwatch.StartNew();

        // The job is over when its output is on disk as well.
        var ended = Task.WhenAll([process.WaitForExitAsync(), .. copies]);
        while (await Task.WhenAny(ended, Task.Delay(WatchInterval)) != ended)
        {
            active.Shutdown.ThrowIfCancellationRequested();
            if (Array.Find(copies, copy => copy.IsFaulted) is { } failed)
            {
                await failed;
            }

            if ((active.Verdict ?? LimitPassed(process, clock.Elapsed)) is { } verdict)
            {
                return verdict;
            }
        }

        await ended;
        var outcome = Outcome.Exited(process.ExitCode);
        if (outcome.Reason == StopReason.Killed)
        {
            // Ctrl-C and service managers signal the child along with the host. That is no fault of the job, which must run again.
            await Task.Delay(Grace, active.Shutdown);
        }

        return outcome;
    }

    private Outcome? LimitPassed(Process process, TimeSpan elapsed) =>
        elapsed.TotalSeconds > limits.JobSeconds ? Outcome.OutOfTime(limits)
        : !process.HasExited && ProcessTree.ResidentBytes(process.Id) > limits.JobMemoryBytes ? Outcome.OutOfMemory(limits)
        : null;
}
