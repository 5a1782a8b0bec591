namespace Hemivar.Host.Commands;

/// <summary>How to start hemivar again, as a child process.</summary>
internal static class OwnProgram
{
    /// <summary>The launcher that started this process, or else the runtime's own with this assembly.</summary>
    public static string[] Command()
    {
        var assembly = typeof(OwnProgram).Assembly.Location;
        if (Environment.ProcessPath is { } launcher && Path.GetFileNameWithoutExtension(launcher) == Path.GetFileNameWithoutExtension(assembly))
        {
            return [launcher];
        }

        // The runtime lies in shared/Microsoft.NETCore.App/VERSION, below the folder of dotnet.
        var runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        return [Path.GetFullPath(Path.Combine(runtime, "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet")), assembly];
    }
}
