using Hemivar.Messages;

namespace Hemivar.Runs.Batches;

/// <summary>One run of hemivar in a child process.</summary>
/// <param name="Arguments">The subcommand and its arguments. The batch adds --threads and the parent's surroundings.</param>
/// <param name="Folder">A folder of its own, for its log.</param>
public sealed record ChildCommand(IReadOnlyList<string> Arguments, string Folder)
{
    /// <summary>Everything that the child prints.</summary>
    public string LogFile => Path.GetFullPath(Path.Combine(Folder, "log.txt"));
}

/// <summary>How a child ended.</summary>
/// <param name="ExitCode">Its exit code, or null if it was stopped from outside.</param>
/// <param name="Failure">The cause in one line, or null if it succeeded.</param>
public sealed record ChildOutcome(int? ExitCode, string? Failure)
{
    /// <summary>The outcome of a child that exited, with its own words for what went wrong.</summary>
    public static ChildOutcome Of(ChildCommand command, int exitCode)
    {
        if (exitCode == 0)
        {
            return new(0, null);
        }

        if (exitCode > 128)
        {
            const int Killed = 128 + 9;
            return new(
                null,
                "It was stopped by signal "
                + $"{exitCode - 128}{(exitCode == Killed ? ", perhaps because the memory ran out" : "")}.");
        }

        // An error is a line with its cause, and an indented line with its remedy.
        var log = File.Exists(command.LogFile) ? File.ReadAllLines(command.LogFile) : [];
        var first = Array.FindIndex(log, line => line.Contains("error: ", StringComparison.Ordinal));
        if (first < 0)
        {
            return new(exitCode, $"It exited with code {exitCode}. {log.LastOrDefault(line => line.Length > 0)}".TrimEnd());
        }

        var remedy = log.ElementAtOrDefault(first + 1) is [' ', ..] next ? " " + next.Trim() : "";
        return new(exitCode, log[first].Replace("error: ", "", StringComparison.Ordinal) + remedy);
    }
}

/// <summary>Runs many hemivar commands, here or on a cluster. One that fails does not stop the others.</summary>
public abstract class Batch(Surroundings surroundings)
{
    public bool OnSlurm => this is SlurmBatch;

    protected Surroundings Surroundings { get; } = surroundings;

    /// <summary>Runs the commands and waits for them all. When it throws, none is left running.</summary>
    /// <param name="commands">Their folders are made, and share one parent.</param>
    /// <param name="onFinished">Called once with the index and outcome of each command, never from two threads at once.</param>
    /// <param name="cancellation">Stops the running commands, and raises <see cref="OperationCanceledException"/>.</param>
    public void Run(IReadOnlyList<ChildCommand> commands, Action<int, ChildOutcome> onFinished, CancellationToken cancellation)
    {
        if (commands.Count > 0)
        {
            RunAsync(commands, onFinished, cancellation).GetAwaiter().GetResult();
        }
    }

    protected abstract Task RunAsync(
        IReadOnlyList<ChildCommand> commands, Action<int, ChildOutcome> onFinished, CancellationToken cancellation);

    /// <summary>The program and all its arguments but --threads.</summary>
    protected string[] CommandLineOf(ChildCommand command) =>
    [
        .. OwnProgram.Command(),
        .. command.Arguments,
        .. Surroundings.PluginFolders.SelectMany(folder => new[] { "--plugins", Path.GetFullPath(folder) }),
        .. Surroundings.LinearSolver is { } solver ? new[] { "--linear-solver", solver } : [],
        .. Surroundings.ConfinedTo is { } confined ? new[] { "--confine", Path.GetFullPath(confined) } : [],
    ];
}
