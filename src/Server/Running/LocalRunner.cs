using System.Diagnostics;
using Hemivar.Server.Jobs;

namespace Hemivar.Server.Running;

/// <summary>
/// Runs a job as a child process, and stops it at its limits. The child ends with the host, and the next host starts it again.
/// </summary>
internal sealed class LocalRunner(ActiveJob active, Launch launch, Limits limits)
{
    public static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    /// <summary>How long a job that is told to stop may take to write down what it has finished.</summary>
    private static readonly TimeSpan TidyingTime = TimeSpan.FromSeconds(JobVariables.TidyingSeconds);

    public async Task<Outcome> RunAsync()
    {
        if (active.Job.Handle is { } earlier)
        {
            ProcessTree.KillLeftover(earlier);
        }

        if (active.Verdict is { } verdict)
        {
            return verdict;
        }

        if (active.Job.Attempts > 0)
        {
            var cause = active.Job.Handle is null ? "The queue goes on" : "The host was restarted";
            await File.AppendAllTextAsync(active.Folder.StandardError, $"\n{cause}, so the job starts again.\n");
        }

        await using var output = Open(active.Folder.StandardOutput, FileMode.Create);
        await using var log = Open(active.Folder.StandardError, FileMode.Append);
        using var process = launch.Start();
        using var lifeline = process.StandardInput;
        using var outputPipe = process.StandardOutput;
        using var logPipe = process.StandardError;
        Task[] copies = [outputPipe.BaseStream.CopyToAsync(output), logPipe.BaseStream.CopyToAsync(log)];
        try
        {
            active.RecordAttempt(ProcessTree.HandleOf(process));
            var outcome = await WatchAsync(process, copies);
            if (outcome.Reason is StopReason.Cancelled or StopReason.TimeLimit && ProcessTree.AskToEnd(process))
            {
                // The other limits protect the machine, and bear no delay.
                await Task.WhenAny(process.WaitForExitAsync(), Task.Delay(TidyingTime));
            }

            return outcome;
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

    private static FileStream Open(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.Read, bufferSize: 0);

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
            // Ctrl-C and service managers signal the child along with the host. The job must then run again.
            await Task.Delay(Grace, active.Shutdown);
        }

        return outcome;
    }

    private Outcome? LimitPassed(Process process, TimeSpan elapsed) =>
        elapsed.TotalSeconds > limits.JobSeconds ? Outcome.OutOfTime(limits)
        : !process.HasExited && ProcessTree.ResidentBytes(process.Id) > limits.JobMemoryBytes ? Outcome.OutOfMemory(limits)
        : null;
}
