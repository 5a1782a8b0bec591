using System.CommandLine;
using System.Text.Json;
using Hemivar.Cases;
using Hemivar.Client;
using Hemivar.Host.Options;
using Hemivar.Host.Solving;
using Hemivar.Messages;
using Hemivar.Runs.Solving;
using Hemivar.Runs.Studies;
using Hemivar.Runs.Sweeps;
using Hemivar.Server;
using Hemivar.Server.Jobs;

namespace Hemivar.Host.Lab;

/// <summary>
/// <c>hemivar submit</c>. Its commands are the local ones with another action, so they always take the same options.
/// </summary>
internal sealed class SubmitCommand
{
    /// <summary>Options of the local commands that only the host's administrator decides.</summary>
    private static readonly string[] LocalOnly =
        ["--run-gmsh", "--resume", "--slurm", "--partition", "--time", "--memory", "--jobs"];

    private readonly Option<string> server = new("--server")
    {
        HelpName = "URL",
        Description = "The lab host; by default HEMIVAR_SERVER, or the one in your lab.yaml.",
        Recursive = true,
    };
    private readonly Option<string> trust = new("--trust")
    {
        HelpName = "FILE",
        Description = "Trust this certificate, for a host that signs its own.",
        Recursive = true,
    };
    private readonly Option<string> name = new("--name")
    {
        HelpName = "TEXT",
        Description = "The job's name on the host; the case's by default.",
    };
    private readonly Option<bool> detach = new("--detach")
    {
        Description = "Print the job's id and return at once. 'hemivar submit fetch' gets the results later.",
    };

    /// <summary>Lends 'submit CASE', which is short for 'submit solve CASE', its argument and options.</summary>
    private readonly Command plainSolve = SolveCommand.Create();

    public static Command Create()
    {
        var submit = new SubmitCommand();
        var command = submit.Remote(
            submit.plainSolve,
            "submit",
            "Run a case on the lab host as if it ran here: 'submit CASE' solves it. "
            + "The token comes from HEMIVAR_TOKEN or lab.yaml.");

        // Otherwise the help of each subcommand would show two cases.
        command.Arguments[0].Hidden = true;
        command.Add(submit.server);
        command.Add(submit.trust);
        foreach (var local in
            new[] { SolveCommand.Create(), CheckCommand.Create(), StudyCommand.Create(), SweepCommand.Create() })
        {
            command.Add(submit.Remote(local, local.Name, local.Description));
        }

        command.Add(submit.Fetch());
        Array.ForEach([.. JobCommands.Create(submit.OnHost), OfferCommand.Create(submit.OnHost)], command.Subcommands.Add);
        return command;
    }

    /// <summary>Where the local command would write, or null if it writes no files.</summary>
    private static string? OutputFolder(Job job, string? given)
    {
        var caseName = CaseFile.NameOf(job.Case);
        return job.Kind switch
        {
            JobKind.Solve => given ?? SolveRun.DefaultFolder(caseName),
            JobKind.Study => given ?? Study.DefaultFolder(caseName),
            JobKind.Sweep => given ?? Sweep.DefaultFolder(caseName),
            _ => null,
        };
    }

    private Command Remote(Command local, string commandName, string? description)
    {
        var command = new Command(commandName, description) { local.Arguments[0] };
        foreach (var option in local.Options)
        {
            option.Hidden |= LocalOnly.Contains(option.Name);
            command.Add(option);
        }

        command.Add(name);
        command.Add(detach);
        return command.OnRunAsync(invocation => SubmitAsync(invocation, local));
    }

    /// <summary>
    /// The parser lets a solve's argument and options stand before a subcommand, where they would have no effect.
    /// </summary>
    private void RefuseWordsBefore(string subcommand, Invocation invocation)
    {
        if (plainSolve.Children.FirstOrDefault(symbol => invocation.WordsOf(symbol) is not null) is { } early)
        {
            throw new InputException(
                $"{early.Name} stands before '{subcommand}'.",
                $"Write 'hemivar submit {subcommand}' first, and the rest after it.");
        }
    }

    private LabAccess AccessOf(Invocation invocation) =>
        LabAccess.Read(invocation, invocation.Get(server), invocation.Get(trust));

    private Command OnHost(Command command, Func<Invocation, LabAccess, Task> run) => command.OnRunAsync(async invocation =>
    {
        RefuseWordsBefore(command.Name, invocation);
        await run(invocation, AccessOf(invocation));
        return ExitCode.Done;
    });

    private Command Fetch()
    {
        var id = new Argument<string>("JOB") { Description = "The job's id." };
        var output = new Option<string>("--out")
        {
            HelpName = "DIR",
            Description = "The folder for the results; by default the one that the local command would use.",
        };
        return new Command("fetch", "Wait for a job that was submitted earlier, and get its results.") { id, output }
            .OnRunAsync(invocation => FetchAsync(invocation, invocation.Get(id), invocation.Get(output)));
    }

    private async Task<int> SubmitAsync(Invocation invocation, Command local)
    {
        if (local != plainSolve)
        {
            RefuseWordsBefore(local.Name, invocation);
        }

        var terminal = invocation.Terminal;
        var given = local.Options.Where(option => invocation.WordsOf(option) is not null)
            .ToDictionary(option => option.Name, option => invocation.WordsOf(option)!);
        var parcel = new Parcel(invocation, local.Name, invocation.Get((Argument<string>)local.Arguments[0]), given);
        using var client = new LabClient(AccessOf(invocation));
        var laws = new OwnLaws(client, invocation);
        await laws.CompareAsync(parcel.CaseRoot);
        laws.Announce(refuse: parcel.IsStrict);
        var job = await client.SubmitAsync(parcel.ToForm(invocation.Get(name)), invocation.Cancellation);
        if (invocation.Get(detach))
        {
            terminal.Line(job.Id);
            terminal.Document(JsonSerializer.SerializeToNode(job, ApiJson.Options)!);
            return ExitCode.Done;
        }

        try
        {
            return await new RemoteJob(client, job, parcel.LocalPaths, OutputFolder(job, parcel.OutputFolder), invocation)
                .FinishAsync(laws);
        }
        catch (OperationCanceledException)
        {
            terminal.Progress("cancelling the job");
            var state = (await client.CancelAsync(job.Id)).State;
            terminal.Note($"Job {job.Id} on the host is {ApiJson.Word(state)}.");
            throw;
        }
    }

    private async Task<int> FetchAsync(Invocation invocation, string id, string? outputFolder)
    {
        RefuseWordsBefore("fetch", invocation);
        using var client = new LabClient(AccessOf(invocation));
        var job = await client.FindAsync(id, invocation.Cancellation);
        return await new RemoteJob(client, job, new Dictionary<string, string>(), OutputFolder(job, outputFolder), invocation)
            .FinishAsync(new OwnLaws(client, invocation));
    }
}
