using System.CommandLine;

namespace Hemivar.Host.Plugins;

/// <summary><c>hemivar plugin</c>: the commands for those who write laws.</summary>
internal static class PluginCommand
{
    public static Command Create() => new("plugin", "Start a new law, or test one against the theorem's hypotheses.")
    {
        NewPluginCommand.Create(),
        TestPluginCommand.Create(),
    };
}
