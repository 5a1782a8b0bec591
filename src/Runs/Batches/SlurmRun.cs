using System.Diagnostics;
using System.Globalization;
using Hemivar.Cluster;

namespace Hemivar.Runs.Batches;

/// <summary>
/// One task of an array. It leaves its exit code in its folder, because a cluster without accounting forgets a task soon after
/// it ends. Only that file can make it a success.
/// </summary>
internal sealed class SlurmRun(ChildCommand command, string[] commandLine)
{
    private readonly Stopwatch sinceEnd = new();
    private bool wasSeenStarted;

    private string ExitFile => Path.GetFullPath(Path.Combine(command.Folder, "exit-code"));

    private string Choice => $"log={Shell.Quote(command.LogFile)} note={Shell.Quote(ExitFile)}; set -- {Shell.Join(commandLine)}";

    // The shell outlives Slurm's SIGTERM, or a cluster that tracks tasks by parentage would lose sight of the solver.
    public static string ScriptOf(IEnumerable<SlurmRun> runs, int? threads) => $"""
        trap : TERM
        case $SLURM_ARRAY_TASK_ID in
        {string.Join('\n', runs.Select((run, index) => $"{index}) {run.Choice};;"))}
        esac
        "$@" --threads {threads?.ToString(CultureInfo.InvariantCulture) ?? "${SLURM_CPUS_ON_NODE:-1}"} >"$log" 2>&1
        code=$?
        echo $code >"$note"
        exit $code
        """;

    public void Prepare()
    {
        Directory.CreateDirectory(command.Folder);
        File.Delete(ExitFile);
        File.Delete(command.LogFile);
    }

    /// <summary>The outcome, or null while it is not known. The task is null once Slurm has forgotten it.</summary>
    public ChildOutcome? OutcomeFor(SlurmTask? task)
    {
        wasSeenStarted |= task is { IsWaiting: false };
        if (task is { IsFinished: false })
        {
            return null;
        }

        sinceEnd.Start();
        return (RecordedExitCode(), task) switch
        {
            (not 0, { KillReason: { } reason }) => new(null, reason),
            ({ } known, _) => ChildOutcome.Of(command, known),
            (_, { ExitCode: { } signal and > 128 }) => ChildOutcome.Of(command, signal),
            _ when wasSeenStarted && sinceEnd.Elapsed < Slurm.FileDelay => null,
            (_, null) => new(null, "It left Slurm's queue without a result: it was cancelled, or its node failed."),
            _ => new(null, "Its Slurm task ended and left no files. The nodes must share the output folder's file system."),
        };
    }

    // Listing the folder makes a network file system look again.
    private int? RecordedExitCode() =>
        Directory.GetFiles(Path.GetFullPath(command.Folder)).Contains(ExitFile)
        && int.TryParse(File.ReadAllText(ExitFile), CultureInfo.InvariantCulture, out var code)
            ? code
            : null;
}
