using System.Text.Json.Nodes;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Messages;

namespace Hemivar.Cases;

/// <summary>What an exception means to the user: an exit code, and mistakes in words.</summary>
public sealed record Failure(int Code, IReadOnlyList<Mistake> Mistakes)
{
    public const string PluginRemedy = "The fault is the plugin's: try the law with 'hemivar plugin test'.";

    private const int MostShown = 50;

    public static Failure Of(Exception exception) => exception switch
    {
        AggregateException { InnerException: { } first } => Of(first),
        CommandException known => new(known.Code, known.Mistakes),
        ProblemException problem =>
            new(ExitCode.BadInput, [.. problem.Mistakes.Select(mistake => new Mistake(null, mistake.Cause, mistake.Remedy))]),
        LawFaultException => Single(ExitCode.PluginFault, exception.Message, PluginRemedy),
        MeshException mesh => new(ExitCode.BadInput, [MistakeOf(mesh, null)]),
        OperationCanceledException => Single(ExitCode.Interrupted, "Interrupted.", ""),
        OutOfMemoryException =>
            Single(ExitCode.BadInput, "The memory ran out.", Numerics.MemoryLimit.OfProcess.Remedy),
        UnauthorizedAccessException =>
            Single(ExitCode.BadInput, exception.Message, "Check that it is a file and that you have the right to use it."),
        IOException => Single(ExitCode.BadInput, exception.Message, "Check the path, and that the disk has room."),
        _ => Single(
            ExitCode.Bug,
            "Hemivar failed through a bug of its own.",
            $"Please report it with your input and this text:{Environment.NewLine}{exception}"),
    };

    /// <summary>A mesh's fault, at its place in the mesh file if it has one, and otherwise at the place given.</summary>
    public static Mistake MistakeOf(MeshException exception, Location? otherwise) =>
        new(exception.File is null ? otherwise : new(exception.File, exception.Line ?? 0), exception.Cause, exception.Remedy);

    /// <summary>
    /// Writes the mistakes to standard error and, with --json, as the document unless the command has printed one.
    /// </summary>
    public void Report(Terminal terminal)
    {
        foreach (var mistake in Mistakes.Take(MostShown))
        {
            terminal.Error(mistake);
        }

        if (Mistakes.Count > MostShown)
        {
            terminal.Note($"... and {Mistakes.Count - MostShown} more mistakes.");
        }

        if (!terminal.HasPrintedDocument)
        {
            terminal.Document(new JsonObject { ["format"] = 1, ["exit_code"] = Code, ["errors"] = Json.Array(Mistakes, ToJson) });
        }
    }

    private static Failure Single(int code, string cause, string remedy) => new(code, [new(null, cause, remedy)]);

    public static JsonObject ToJson(Mistake mistake) => new()
    {
        ["file"] = mistake.Location?.Source,
        ["line"] = mistake.Location is { Line: > 0 } ? mistake.Location.Line : null,
        ["column"] = mistake.Location is { Column: > 0 } ? mistake.Location.Column : null,
        ["cause"] = mistake.Cause,
        ["remedy"] = mistake.Remedy,
    };
}
