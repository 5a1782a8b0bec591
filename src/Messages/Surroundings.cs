using System.Text.Json.Nodes;

namespace Hemivar.Messages;

/// <summary>
/// What every command is given besides its own arguments. Work reaches the console and the environment only here.
/// </summary>
public abstract class Surroundings(Terminal terminal, Func<string, string?> environment, CancellationToken cancellation)
{
    public Terminal Terminal { get; } = terminal;

    /// <summary>Cancelled by Ctrl-C or SIGTERM.</summary>
    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>The folders given with --plugins.</summary>
    public abstract IReadOnlyList<string> PluginFolders { get; }

    /// <summary>The number given with --threads.</summary>
    public abstract int? Threads { get; }

    /// <summary>The word given with --linear-solver.</summary>
    public abstract string? LinearSolver { get; }

    /// <summary>The folder given with --confine.</summary>
    public abstract string? ConfinedTo { get; }

    /// <summary>Whether the command runs for a lab host, where nobody can repeat it in the same folder.</summary>
    public bool IsJob { get; init; }

    /// <summary>Receives the record of each plugin as soon as a case uses it.</summary>
    public Action<JsonObject>? OnPluginUsed { get; init; }

    /// <summary>The value of an environment variable, or null if it is unset or empty.</summary>
    public string? EnvironmentVariable(string name) => environment(name) is { Length: > 0 } value ? value : null;
}
