using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Hemivar.Messages;
using Hemivar.Server.Running;

namespace Hemivar.Host.Lab;

/// <summary>
/// What a hemivar process does for the lab host when it runs as a job. It uses only the server's constants, which loads no
/// assembly.
/// </summary>
internal static class JobGuard
{
    public static bool IsJob => Environment.GetEnvironmentVariable(JobVariables.PluginRecord) is not null;

    /// <summary>
    /// Sees to it that a job ends when it must, even if a plugin never returns. Null if this process is no job.
    /// </summary>
    public static IDisposable? Start()
    {
        if (Environment.GetEnvironmentVariable(JobVariables.Lifeline) is not null)
        {
            new Thread(WaitForHostToEnd) { IsBackground = true, Name = "Lifeline" }.Start();
        }

        // The host and Slurm stop a job with SIGTERM. The command then writes down what it has finished, but may not linger.
        return IsJob ? PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => EndSoon()) : null;
    }

    /// <summary>
    /// Notes a plugin as soon as a case uses it, so that the record is there even if the plugin brings the job down.
    /// Null if this process is no job.
    /// </summary>
    public static Action<JsonObject>? PluginRecorder() =>
        Environment.GetEnvironmentVariable(JobVariables.PluginRecord) is { } folder ? plugin => Record(folder, plugin) : null;

    // Each plugin has a file of its own, since the runs of a sweep report side by side.
    private static void Record(string folder, JsonObject plugin)
    {
        var file = Path.Combine(folder, $"{plugin["name"]}-{plugin["hash"]}.json");
        if (!File.Exists(file))
        {
            WholeFile.WriteJson(file, plugin);
        }
    }

    // The system closes the host's end of our input however the host dies.
    private static void WaitForHostToEnd()
    {
        using var input = Console.OpenStandardInput();
        input.CopyTo(Stream.Null);
        End();
    }

    private static void EndSoon() =>
        Task.Delay(TimeSpan.FromSeconds(JobVariables.TidyingSeconds)).ContinueWith(_ => End(), TaskScheduler.Default);

    // Unlike Environment.Exit, this waits for nothing that a plugin could hold up.
    private static void End() => Process.GetCurrentProcess().Kill();
}
