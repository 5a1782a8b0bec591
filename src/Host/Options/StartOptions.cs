using System.CommandLine;
using Hemivar.Messages;
using Hemivar.Runs.Solving;

namespace Hemivar.Host.Options;

/// <summary>The options of <c>solve</c> that look for several solutions.</summary>
internal sealed class StartOptions
{
    private const int MostStarts = 10_000;

    private readonly Option<string> count = new("--starts")
    {
        Description = "Solve again from N seeded starting points, and report the distinct solutions.",
        HelpName = "N",
    };
    private readonly Option<string> seed = new("--seed")
    {
        Description = "With --starts: chooses the starting points; 1 by default.",
        HelpName = "N",
    };

    public void AddTo(Command command)
    {
        command.Add(count);
        command.Add(seed);
    }

    /// <summary>The search that was asked for, if any.</summary>
    public Starts? Read(Invocation invocation) =>
        (invocation.WholeNumber(count, 1, MostStarts), invocation.WholeNumber(seed, 0, int.MaxValue)) switch
        {
            ({ } starts, var chosen) => new(invocation.Terminal, starts, chosen ?? 1),
            (null, null) => null,
            _ => throw new InputException(
                new Location(seed.Name),
                "A seed chooses starting points, and none were asked for.",
                "Add --starts N, or leave it out."),
        };
}
