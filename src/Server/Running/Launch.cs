using System.Diagnostics;
using System.Globalization;
using Hemivar.Server.Jobs;

namespace Hemivar.Server.Running;

/// <summary>The environment variables by which a hemivar process knows that it is a job.</summary>
public static class JobVariables
{
    /// <summary>When set, the process ends as soon as its standard input closes, which happens however the host dies.</summary>
    public const string Lifeline = "HEMIVAR_JOB_LIFELINE";

    /// <summary>The folder in which the process leaves a JSON file for each plugin that it uses.</summary>
    public const string PluginRecord = "HEMIVAR_JOB_PLUGINS";

    /// <summary>The folder of the members' approved plugins. Each takes the place of an installed copy of itself.</summary>
    public const string OfferedLaws = "HEMIVAR_JOB_LAWS";

    /// <summary>After SIGTERM a job has this long to write down what it has finished. Then it is killed.</summary>
    public const int TidyingSeconds = 4;
}

/// <summary>One run of hemivar. No shell reads its arguments.</summary>
internal sealed record Launch(IReadOnlyList<string> Command, string Folder, Dictionary<string, string> Environment)
{
    public int Threads { get; init; } = 1;

    public static Launch Of(SolverProgram solver, string folder, IEnumerable<string> arguments) =>
        new([.. solver.Command, .. arguments, .. solver.Options], folder, new(solver.Environment));

    public static Launch Of(SolverProgram solver, Job job, JobFolder folder, Limits limits)
    {
        string? ValueOf(string option) => job.Options.GetValueOrDefault(option)?[0];

        var asked = int.Parse(ValueOf(JobOption.Threads) ?? "0", CultureInfo.InvariantCulture);
        var threads = asked > 0 ? Math.Min(asked, limits.JobThreads) : limits.JobThreads;
        List<string> arguments = [ApiJson.Word(job.Kind), AsPath(job.Case), "--progress", "lines", "--confine", "."];
        arguments.AddRange("--threads", $"{threads}");
        arguments.AddRange(ValueOf(JobOption.Json) == "false" ? [] : ["--json"]);
        arguments.AddRange(job.Kind == JobKind.Check ? [] : ["--out", SolverProgram.ResultsArgument]);
        arguments.AddRange(
            from option in JobOption.All
            where option.Name is not (JobOption.Json or JobOption.Threads)
            from value in job.Options.GetValueOrDefault(option.Name, [])
            select $"--{option.Name}={(option.Form == OptionForm.Mesh ? AsPath(value) : value)}");

        var launch = Of(solver, folder.Input, arguments) with { Threads = threads };
        launch.Environment[JobVariables.PluginRecord] = folder.PluginRecord;
        launch.Environment[JobVariables.OfferedLaws] = job.Offers.Count > 0 ? folder.Laws : "";

        // The runtime then sizes its pools and its heap for the job's share, and the solver can refuse too large a problem.
        launch.Environment["DOTNET_PROCESSOR_COUNT"] = $"{threads}";
        launch.Environment["DOTNET_GCHeapHardLimit"] = $"0x{limits.JobMemoryBytes:X}";
        return launch;
    }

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

    /// <summary>Keeps a file's name from being read as an option.</summary>
    private static string AsPath(string name) => name.StartsWith('-') ? "./" + name : name;
}
