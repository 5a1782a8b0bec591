using Hemivar.Messages;

namespace Hemivar.Host.Tests;

/// <summary>Runs a command in the test's process, with its own output and environment, so that tests can run side by side.</summary>
internal static class InProcess
{
    public static CommandResult Run(params string[] arguments) => Run([], default, arguments);

    public static CommandResult Run(Dictionary<string, string> environment, CancellationToken cancellation, params string[] arguments)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        environment.TryAdd("HEMIVAR_HOME", Executable.Home);
        var code = CommandLine.Run(arguments, new Terminal(output, error), environment.GetValueOrDefault, cancellation);
        return new(code, output.ToString(), error.ToString());
    }
}
