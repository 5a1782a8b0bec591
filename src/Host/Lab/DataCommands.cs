using System.CommandLine;
using Hemivar.Client;
using Hemivar.Host.Options;
using Hemivar.Messages;
using Hemivar.Server;
using Hemivar.Server.Storage;

namespace Hemivar.Host.Lab;

/// <summary><c>hemivar serve backup|usage</c>, which work on the data folder whether or not a host is serving it.</summary>
internal static class DataCommands
{
    /// <summary>
    /// Sets what a command does with the data folder. The server's complaints about its set-up become bad input.
    /// </summary>
    public static Command OnData(this Command command, Option<string> data, Action<Invocation, string> run) =>
        command.OnRun(invocation => Explaining(() => run(invocation, invocation.Get(data)!)));

    public static Command CreateBackup(Option<string> data)
    {
        var target = new Argument<string>("FOLDER") { Description = "A new or empty folder. A host can serve it as it is." };
        return new Command("backup", "Copy the data folder. The host need not be stopped.") { target }
            .OnData(data, (invocation, folder) => BackUp(invocation, folder, invocation.Get(target)));
    }

    public static Command CreateUsage(Option<string> data) =>
        new Command("usage", "List each member's jobs, disk space and time.").OnData(data, ShowUsage);

    private static int Explaining(Action run)
    {
        try
        {
            run();
            return ExitCode.Done;
        }
        catch (HostSetupException error)
        {
            throw new InputException(error.Cause, error.Remedy);
        }
    }

    private static void ShowUsage(Invocation invocation, string folder) =>
        HostListings.Show(invocation.Terminal, Administration.Of(folder, host => host.UsageByMember()));

    private static void BackUp(Invocation invocation, string folder, string target)
    {
        var (terminal, report) = (invocation.Terminal, Backup.Make(folder, target, invocation.Cancellation));
        if (report.Damaged.Count > 0)
        {
            terminal.Warn($"The data folder has lost the files of these jobs: {Spelling.List(report.Damaged)}.");
        }

        terminal.Line($"Copied {Spelling.Counted(report.Jobs, "job")}, {Quantities.Size(report.Bytes)}, to {target}."
            + (report.Unfinished > 0 ? $" In the copy, the {report.Unfinished} that had not ended wait in the queue." : ""));
        terminal.Document(HostListings.Document("backup", report));
    }
}
