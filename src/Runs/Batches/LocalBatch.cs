using System.Diagnostics;
using Hemivar.Messages;

namespace Hemivar.Runs.Batches;

/// <summary>Runs the commands as child processes, which share this machine's threads and memory.</summary>
/// <param name="surroundings">The parent command.</param>
/// <param name="jobs">How many run at once. With null the first runs alone, and the memory that it takes decides.</param>
public sealed class LocalBatch(Surroundings surroundings, int? jobs) : Batch(surroundings)
{
    private static readonly TimeSpan MemoryInterval = TimeSpan.FromMilliseconds(50);

    private readonly Lock gate = new();
    private long peakBytes = 1;

    protected override async Task RunAsync(
        IReadOnlyList<ChildCommand> commands, Action<int, ChildOutcome> onFinished, CancellationToken cancellation)
    {
        var threads = Surroundings.Threads ?? Environment.ProcessorCount;
        var (next, finished) = (0, 0);
        Surroundings.Terminal.Progress($"0 of {commands.Count} runs finished");

        // A run that fails early says nothing of the memory that the others need.
        for (var measured = jobs is not null; !measured && next < commands.Count; next++)
        {
            measured = (await RunOne(next, threads, cancellation)).ExitCode is ExitCode.Done or ExitCode.NoSolution;
        }

        var fitInMemory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / peakBytes;
        var atOnce = (int)Math.Max(1, Math.Min(commands.Count - next, jobs ?? Math.Min(threads, fitInMemory)));
        await Parallel.ForAsync(
            next,
            commands.Count,
            new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = cancellation },
            async (index, stop) => await RunOne(index, Math.Max(1, threads / atOnce), stop));

        async Task<ChildOutcome> RunOne(int index, int ownThreads, CancellationToken stop)
        {
            var outcome = ChildOutcome.Of(commands[index], await RunChildAsync(commands[index], ownThreads, stop));
            if (outcome.Failure is not null)
            {
                // Ctrl-C reaches the children too, and is no failure of theirs.
                stop.ThrowIfCancellationRequested();
            }

            lock (gate)
            {
                onFinished(index, outcome);
                Surroundings.Terminal.Progress($"{++finished} of {commands.Count} runs finished");
            }

            return outcome;
        }
    }

    private async Task<int> RunChildAsync(ChildCommand command, int threads, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Directory.CreateDirectory(command.Folder);
        using var log = TextWriter.Synchronized(new StreamWriter(command.LogFile) { AutoFlush = true });
        var words = CommandLineOf(command);

        // The child inherits standard input, whose closing tells a job of the lab host to end.
        using var process = Process.Start(new ProcessStartInfo(words[0], [.. words[1..], "--threads", $"{threads}"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = log.Encoding,
            StandardErrorEncoding = log.Encoding,
        })!;
        using var stopping = cancellation.Register(() => process.Kill(entireProcessTree: true));
        var output = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
        var ended = Task.WhenAll(CopyLinesAsync(process.StandardError, log), process.WaitForExitAsync(CancellationToken.None));
        while (await Task.WhenAny(ended, Task.Delay(MemoryInterval, CancellationToken.None)) != ended)
        {
            NotePeakMemory(process);
        }

        await ended;
        await log.WriteAsync(await output);
        return process.ExitCode;
    }

    private static async Task CopyLinesAsync(StreamReader from, TextWriter to)
    {
        while (await from.ReadLineAsync() is { } line)
        {
            await to.WriteLineAsync(line);
        }
    }

    private void NotePeakMemory(Process process)
    {
        try
        {
            process.Refresh();
            peakBytes = Math.Max(peakBytes, Math.Max(process.PeakWorkingSet64, process.WorkingSet64));
        }
        catch (Exception exception) when (exception is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It has just exited.
        }
    }
}
