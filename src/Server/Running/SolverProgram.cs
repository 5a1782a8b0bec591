using System.Diagnostics;
using System.Globalization;
using Hemivar.Server.Jobs;
using Hemivar.Server.Storage;

namespace Hemivar.Server.Running;

/// <summary>The environment variables by which a hemivar process knows that it is a job.</summary>
public static class JobVariables
{
    /// <summary>When set, the process ends as soon as its standard input closes, which happens however the host dies.</summary>
    public const string Lifeline = "HEMIVAR_JOB_LIFELINE";

    /// <summary>The folder in which the process leaves a JSON file for each plugin that it uses.</summary>
    public const string PluginRecord = "HEMIVAR_JOB_PLUGINS";
}

/// <summary>How to start hemivar.</summary>
/// <param name="Command">The program, and any arguments that come before the subcommand.</param>
/// <param name="Options">Options for every run, such as the folders of plugins.</param>
/// <param name="Environment">Variables to set for every run.</param>
public sealed record SolverProgram(IReadOnlyList<string> Command, IReadOnlyList<string> Options, IReadOnlyDictionary<string, string> Environment)
{
    /// <summary>The results folder as a job's command line names it, and hence as its output does.</summary>
    public const string ResultsArgument = "../results";

    internal Launch For(string folder, params IEnumerable<string> arguments) => new([.. Command, .. arguments, .. Options], folder, new(Environment));

    internal Launch For(Job job, JobFolder folder, Limits limits)
    {
        string? ValueOf(string option) => job.Options.GetValueOrDefault(option)?[0];

        var asked = int.Parse(ValueOf(JobOption.Threads) ?? "0", CultureInfo.InvariantCulture);
        var threads = asked > 0 ? Math.Min(asked, limits.JobThreads) : limits.JobThreads;
        List<string> arguments = [ApiJson.Word(job.Kind), AsPath(job.Case), "--progress", "lines", "--confine", ".", "--threads", $"{threads}"];
        arguments.AddRange(ValueOf(JobOption.Json) == "false" ? [] : ["--json"]);
        arguments.AddRange(job.Kind == JobKind.Check ? [] : ["--out", ResultsArgument]);
        arguments.AddRange(
            from option in JobOption.All
            where option.Name is not (JobOption.Json or JobOption.Threads)
            from value in job.Options.GetValueOrDefault(option.Name, [])
            select $"--{option.Name}={(option.Form == OptionForm.Mesh ? AsPath(value) : value)}");

        var launch = For(folder.Input, arguments) with { Threads = threads };
        launch.Environment[JobVariables.PluginRecord] = folder.PluginRecord;

        // The runtime then sizes its pools and its heap for the job's share, and the solver can refuse a problem too large for it.
        launch.Environment["DOTNET_PROCESSOR_COUNT"] = $"{threads}";
        launch.Environment["DOTNET_GCHeapHardLimit"] = $"0x{limits.JobMemoryBytes:X}";
        return launch;
    }

    /// <summary>Keeps a file's name from being read as an option.</summary>
    private static string AsPath(string name) => name.StartsWith('-') ? "./" + name : name;
}

/// <summary>One run of hemivar. No shell reads its arguments.</summary>
internal sealed record Launch(IReadOnlyList<string> Command, string Folder, Dictionary<string, string> Environment)
{
    public int Threads { get; init; } = 1;

    /// <summary>Starts it as a child that ends when this process does.</summary>
    public Process Start()
    {
        var start = new ProcessStartInfo(Command[0], Command.Skip(1))
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        start.Environment[JobVariables.Lifeline] = "1";

        // A killed runtime would leave its debugger's pipes in the temporary folder.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        return Process.Start(start)!;
    }
}
