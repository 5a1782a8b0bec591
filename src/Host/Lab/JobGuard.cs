using System.Diagnostics;
using System.Runtime.InteropServices;
using Hemivar.Host.Commands;
using Hemivar.Host.Plugins;
using Hemivar.Server.Running;

namespace Hemivar.Host.Lab;

/// <summary>What a hemivar process does for the lab host when it runs as a job. It uses only the server's constants, which loads no assembly.</summary>
internal static class JobGuard
{
    /// <summary>Sees to it that a job ends when it must, even if a plugin never returns. Null if this process is no job.</summary>
    public static IDisposable? Start()
    {
        if (Environment.GetEnvironmentVariable(JobVariables.Lifeline) is not null)
        {
            new Thread(WaitForHostToEnd) { IsBackground = true, Name = "Lifeline" }.Start();
        }

        // Slurm stops a job with SIGTERM, and may lose sight of a process that lingers after its script has gone.
        return Environment.GetEnvironmentVariable(JobVariables.PluginRecord) is null ? null : PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => End());
    }

    /// <summary>Notes a plugin as soon as a case uses it, so that the record is there even if the plugin brings the job down.</summary>
    public static void RecordPlugin(Plugin plugin)
    {
        if (Environment.GetEnvironmentVariable(JobVariables.PluginRecord) is { } folder)
        {
            // A file of its own for each, since the runs of a sweep report side by side.
            var file = Path.Combine(folder, $"{plugin.Name}-{plugin.Hash}.json");
            if (!File.Exists(file))
            {
                WholeFile.WriteJson(file, plugin.ToJson());
            }
        }
    }

    // The system closes the host's end of our input however the host dies.
    private static void WaitForHostToEnd()
    {
        using var input = Console.OpenStandardInput();
        input.CopyTo(Stream.Null);
        End();
    }

    // Unlike Environment.Exit, this waits for nothing that a plugin could hold up.
    private static void End() => Process.GetCurrentProcess().Kill();
}
