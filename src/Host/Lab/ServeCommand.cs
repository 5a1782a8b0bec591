using System.CommandLine;
using System.Text.Json.Nodes;
using Hemivar.Host.Options;
using Hemivar.Messages;
using Hemivar.Plugins.Loading;
using Hemivar.Runs.Batches;
using Hemivar.Server;
using Hemivar.Server.Hosting;

namespace Hemivar.Host.Lab;

/// <summary>
/// <c>hemivar serve</c>. The server's types appear only in methods that run with it, so no other command loads its assemblies.
/// </summary>
internal sealed class ServeCommand
{
    private const string DefaultUrl = "http://127.0.0.1:8750";

    private readonly Option<string> data = new("--data")
    {
        HelpName = "DIR",
        Description = "The folder for the database and the jobs' files.",
        Recursive = true,
        Required = true,
    };
    private readonly Option<string[]> urls = new("--urls")
    {
        HelpName = "URL",
        Description = $"Where to listen; {DefaultUrl} by default. Separate several with ';'.",
    };
    private readonly Option<string> certificate = new("--certificate")
    {
        HelpName = "FILE",
        Description = "The certificate for https, with its chain, as PEM.",
    };
    private readonly Option<string> key = new("--key")
    {
        HelpName = "FILE",
        Description = "The certificate's private key, as PEM.",
    };
    private readonly Option<bool> slurm = new("--slurm")
    {
        Description = "Send each job to Slurm. Its nodes must see the data folder, hemivar and the plugins.",
    };
    private readonly Option<string> partition = new("--partition")
    {
        HelpName = "NAME",
        Description = "The Slurm partition for the jobs.",
    };
    private readonly LimitOptions limits = new();

    public static Command Create()
    {
        var serve = new ServeCommand();
        var command = new Command("serve", "Run the lab host: a job queue with a web page and an HTTP API.");
        Array.ForEach([serve.data, serve.urls, serve.certificate, serve.key], (Option option) => command.Add(option));
        serve.limits.AddTo(command);
        command.Add(serve.slurm);
        command.Add(serve.partition);
        command.Add(TokenCommand.Create(serve.data));
        command.Add(DataCommands.CreateBackup(serve.data));
        command.Add(DataCommands.CreateUsage(serve.data));
        return command.OnData(serve.data, serve.Run);
    }

    /// <summary>A job runs in its own folder, so every path that it is given is a full one.</summary>
    private static SolverProgram Solver(Invocation invocation)
    {
        var environment = new Dictionary<string, string>();
        foreach (var name in new[] { PluginFolder.Shared, "HEMIVAR_HOME" })
        {
            if (invocation.EnvironmentVariable(name) is { } paths)
            {
                environment[name] = string.Join(
                    Path.PathSeparator,
                    paths.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries).Select(Path.GetFullPath));
            }
        }

        return new SolverProgram(
            OwnProgram.Command(),
            [.. invocation.PluginFolders.Select(folder => $"--plugins={Path.GetFullPath(folder)}")],
            environment);
    }

    private static void Announce(Terminal terminal, HostSettings settings, IReadOnlyList<string> addresses)
    {
        var limits = settings.Limits;
        terminal.Line($"Listening on {string.Join(" and ", addresses)}");
        terminal.Line(
            $"Jobs: {limits.JobsAtOnce} at once{(settings.UseSlurm ? " on Slurm" : "")}. For each: threads {limits.JobThreads}, "
            + $"memory {Quantities.Size(limits.JobMemoryBytes)}, time {Quantities.Duration(limits.JobSeconds)}.");
        if (limits.KeepSeconds is { } keep)
        {
            terminal.Line($"Each job is deleted {Quantities.Duration(keep)} after its end.");
        }

        terminal.Line($"To let someone in: hemivar serve token add NAME --data {settings.DataFolder}");
        foreach (var address in addresses.Where(address => new Uri(address) is { Scheme: "http", IsLoopback: false }))
        {
            terminal.Warn(
                $"{address} is not encrypted, so others on the network can read tokens and cases. Use https, "
                + "with --certificate and --key.");
        }

        terminal.Document(new JsonObject { ["format"] = 1, ["urls"] = Json.Array(addresses) });
    }

    private void Run(Invocation invocation, string dataFolder)
    {
        if (invocation.Get(partition) is not null && !invocation.Get(slurm))
        {
            throw new InputException("--partition has no effect without --slurm.", "Add --slurm, or leave it out.");
        }

        var pluginFolders = PluginFolder.AllOf(invocation).ConvertAll(folder => folder.Path);
        var addresses = (invocation.Get(urls) ?? [])
            .SelectMany(list => list.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
        var settings = new HostSettings(
            dataFolder, [.. addresses.DefaultIfEmpty(DefaultUrl)], Solver(invocation), pluginFolders,
            limits.Read(invocation, invocation.Get(slurm)))
        {
            CertificateFile = invocation.Get(certificate),
            KeyFile = invocation.Get(key),
            UseSlurm = invocation.Get(slurm),
            Partition = invocation.Get(partition),
            MinFreeBytes = limits.MinFree(invocation),
        };
        LabHost.RunAsync(settings, listening => Announce(invocation.Terminal, settings, listening), invocation.Cancellation)
            .GetAwaiter().GetResult();
    }
}
