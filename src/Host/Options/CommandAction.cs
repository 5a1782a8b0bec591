using System.CommandLine;
using System.CommandLine.Invocation;

namespace Hemivar.Host.Options;

/// <summary>What a command does. <see cref="CommandLine"/> runs it with an <see cref="Invocation"/>.</summary>
internal sealed class CommandAction(Func<Invocation, int> run) : SynchronousCommandLineAction
{
    public Func<Invocation, int> Run { get; } = run;

    public override int Invoke(ParseResult parseResult) =>
        throw new InvalidOperationException("A command runs through CommandLine.Run.");
}

/// <summary>Gives commands their actions.</summary>
internal static class CommandExtensions
{
    /// <summary>Sets what the command does. The function returns an <see cref="ExitCode"/>, or throws.</summary>
    public static Command OnRun(this Command command, Func<Invocation, int> run)
    {
        command.Action = new CommandAction(run);
        return command;
    }

    public static Command OnRunAsync(this Command command, Func<Invocation, Task<int>> run) =>
        command.OnRun(invocation => run(invocation).GetAwaiter().GetResult());
}
