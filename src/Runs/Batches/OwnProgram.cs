namespace Hemivar.Runs.Batches;

/// <summary>How to start hemivar again, as a child process.</summary>
public static class OwnProgram
{
    /// <summary>The launcher that started this process, or else the runtime's own with the program's assembly.</summary>
    public static string[] Command()
    {
        var assembly = Path.Combine(AppContext.BaseDirectory, "hemivar.dll");
        if (Environment.ProcessPath is { } launcher
            && Path.GetFileNameWithoutExtension(launcher) == Path.GetFileNameWithoutExtension(assembly))
        {
            return [launcher];
        }

        // The runtime lies in shared/Microsoft.NETCore.App/VERSION, below the folder of dotnet.
        var runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        return
        [
            Path.GetFullPath(Path.Combine(runtime, "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet")),
            assembly,
        ];
    }
}
