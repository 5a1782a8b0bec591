using System.CommandLine;

namespace Hemivar.Host.Options;

/// <summary>The option that turns a doubt into an exit code.</summary>
internal static class StrictOption
{
    public static Option<bool> Create() =>
        new("--strict") { Description = "Exit with code 5 if there is a doubt, after writing the results." };
}
