using System.CommandLine;

namespace Hemivar.Host.Options;

/// <summary>The options that every command takes.</summary>
internal sealed class GlobalOptions
{
    public Option<bool> Json { get; } = new("--json")
    {
        Description = "Print one JSON document on standard output, and nothing else there.",
    };

    public Option<string[]> Plugins { get; } = new("--plugins")
    {
        Description = "Also load the plugins in this folder. May be repeated.",
        HelpName = "DIR",
    };

    public Option<string> Threads { get; } = new("--threads")
    {
        Description = "Use this many threads instead of one for each core.",
        HelpName = "N",
    };

    public Option<string> Progress { get; } = new Option<string>("--progress")
    {
        Description = "How to show progress on standard error: in place on a terminal, as plain lines, or not at all.",
    }.AcceptOnlyFromAmong("auto", "lines", "none");

    public Option<string> Confine { get; } = new("--confine")
    {
        Description = "Refuse a case that refers to a file outside this folder, or to a .geo file.",
        HelpName = "DIR",
    };

    public void AddTo(Command root)
    {
        foreach (var option in new Option[] { Json, Plugins, Threads, Progress, Confine })
        {
            option.Recursive = true;
            root.Options.Add(option);
        }
    }
}
