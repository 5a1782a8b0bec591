namespace Hemivar.Messages;

/// <summary>A failure that is no bug of ours. It is reported in words, with no stack trace, and decides the exit code.</summary>
public abstract class CommandException(int code, IReadOnlyList<Mistake> mistakes, Exception? inner = null)
    : Exception(string.Join(Environment.NewLine, mistakes), inner)
{
    public int Code { get; } = code;

    public IReadOnlyList<Mistake> Mistakes { get; } = mistakes;
}

/// <summary>Bad input: exit code 2.</summary>
public sealed class InputException(IReadOnlyList<Mistake> mistakes) : CommandException(ExitCode.BadInput, mistakes)
{
    public InputException(Location? location, string cause, string remedy)
        : this([new Mistake(location, cause, remedy)])
    {
    }

    public InputException(string cause, string remedy)
        : this(null, cause, remedy)
    {
    }
}

/// <summary>No solution was found: exit code 3.</summary>
public sealed class NoSolutionException(string cause, string remedy)
    : CommandException(ExitCode.NoSolution, [new(null, cause, remedy)]);

/// <summary>A plugin's fault: exit code 4.</summary>
public sealed class PluginFaultException(Location? location, string cause, string remedy, Exception? inner = null)
    : CommandException(ExitCode.PluginFault, [new(location, cause, remedy)], inner);
