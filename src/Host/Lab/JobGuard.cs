using System.Diagnostics;
using Hemivar.Host.Commands;
using Hemivar.Host.Plugins;
using Hemivar.Server.Running;

namespace Hemivar.Host.Lab;

/// <summary>What a hemivar process does for the lab host when it runs as a job. It uses only the server's constants, which loads no assembly.</summary>
internal static class JobGuard
{
    /// <summary>Ends this process when the host that started it is gone. The system closes the host's end of our input however it dies.</summary>
    public static void EndWithHost()
    {
        if (Environment.GetEnvironmentVariable(JobVariables.Lifeline) is not null)
        {
            new Thread(WaitForHostToEnd) { IsBackground = true, Name = "Lifeline" }.Start();
        }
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

    private static void WaitForHostToEnd()
    {
        using var input = Console.OpenStandardInput();
        input.CopyTo(Stream.Null);

        // Unlike Environment.Exit, this waits for nothing that a plugin could hold up.
        Process.GetCurrentProcess().Kill();
    }
}
