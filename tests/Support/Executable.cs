using System.Diagnostics;

namespace Hemivar.Tests;

/// <summary>Runs the built hemivar as a process. The test project must reference src/Host, which puts it beside the tests.</summary>
internal static class Executable
{
    public static string FileName { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "hemivar.exe" : "hemivar");

    /// <summary>How to start it, for a test that sets its folder or environment, or keeps it running.</summary>
    public static ProcessStartInfo StartInfo(params string[] arguments)
    {
        var start = new ProcessStartInfo(FileName, arguments);
        start.Environment.Remove("HEMIVAR_PLUGINS");
        start.Environment["HEMIVAR_HOME"] = Home;
        return start;
    }

    /// <summary>Stands in for the user's own folder, so that tests see none of their plugins or settings.</summary>
    public static string Home { get; } = Path.Combine(AppContext.BaseDirectory, "test-home");

    public static CommandResult Run(params string[] arguments) => CommandResult.Of(StartInfo(arguments));
}
