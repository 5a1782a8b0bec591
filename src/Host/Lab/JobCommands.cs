using System.CommandLine;
using Hemivar.Client;
using Hemivar.Host.Options;
using Hemivar.Messages;

namespace Hemivar.Host.Lab;

/// <summary>Sets what a subcommand of <c>submit</c> does once the host is known.</summary>
internal delegate Command OnHost(Command command, Func<Invocation, LabAccess, Task> run);

/// <summary><c>hemivar submit list|cancel|delete|usage</c>.</summary>
internal static class JobCommands
{
    private const int DefaultListLength = 25;
    private const int LongestAgeYears = 100;

    public static Command[] Create(OnHost onHost) =>
    [
        List(onHost),
        Cancel(onHost),
        Delete(onHost),
        onHost(
            new("usage", "Show your jobs, disk space and time on the host; to an administrator, each member's."),
            (invocation, access) => new HostJobs(access, invocation).ShowUsageAsync()),
    ];

    private static Option<string> State(params string[] states) =>
        new Option<string>("--state") { Description = "Only the jobs in this state." }.AcceptOnlyFromAmong(states);

    private static Command List(OnHost onHost)
    {
        var state = State("queued", "running", "done", "failed", "cancelled");
        var owner = new Option<string>("--owner") { HelpName = "NAME", Description = "For administrators: only this member's." };
        var limit = new Option<string>("--limit")
        {
            HelpName = "N",
            Description = $"Show this many; {DefaultListLength} by default.",
        };
        return onHost(
            new("list", "List your jobs, the newest first; to an administrator, everyone's.") { state, owner, limit },
            (invocation, access) => new HostJobs(access, invocation).ListAsync(
                invocation.Get(state),
                invocation.Get(owner),
                invocation.WholeNumber(limit, 1, int.MaxValue - 1) ?? DefaultListLength));
    }

    private static Command Cancel(OnHost onHost)
    {
        var ids = new Argument<string[]>("JOB") { Description = "The jobs' ids.", Arity = ArgumentArity.OneOrMore };
        return onHost(
            new("cancel", "Cancel jobs. What they have finished can still be fetched.") { ids },
            (invocation, access) => new HostJobs(access, invocation).CancelAsync(invocation.Get(ids)));
    }

    private static Command Delete(OnHost onHost)
    {
        var ids = new Argument<string[]>("JOB") { Description = "The jobs' ids.", Arity = ArgumentArity.ZeroOrMore };
        var state = State("done", "failed", "cancelled");
        var age = new Option<string>("--older-than")
        {
            HelpName = "TIME",
            Description = "Only those that ended so long ago, as 30d.",
        };
        var all = new Option<bool>("--all") { Description = "All that have ended." };
        var owner = new Option<string>("--owner")
        {
            HelpName = "NAME",
            Description = "For administrators: this member's jobs instead of your own, or everyone's for '*'.",
        };
        var dryRun = new Option<bool>("--dry-run") { Description = "Only say how many would be deleted." };
        var command = new Command("delete", "Delete jobs that have ended, with their files.")
        {
            ids, state, age, all, owner, dryRun,
        };
        return onHost(command, (invocation, access) =>
        {
            bool AnyOf(params Option[] options) => options.Any(option => invocation.WordsOf(option) is not null);

            var named = invocation.Get(ids) ?? [];
            if (named.Length > 0 ? AnyOf(state, age, all, owner, dryRun) : !AnyOf(state, age) && !invocation.Get(all))
            {
                throw new InputException(
                    "It is not clear which jobs to delete.", "Give either their ids alone, or --state, --older-than or --all.");
            }

            var (jobs, seconds) = (new HostJobs(access, invocation), invocation.Duration(age, LongestAgeYears));
            return named.Length > 0
                ? jobs.DeleteAsync(named)
                : jobs.DeleteEndedAsync(invocation.Get(state), seconds, invocation.Get(owner), invocation.Get(dryRun));
        });
    }
}
