namespace Hemivar.Messages;

/// <summary>What the process returns. Scripts rely on these numbers.</summary>
public static class ExitCode
{
    public const int Done = 0;
    public const int Bug = 1;
    public const int BadInput = 2;
    public const int NoSolution = 3;
    public const int PluginFault = 4;

    /// <summary>With --strict: the results are written, but there is a doubt about them.</summary>
    public const int InDoubt = 5;

    /// <summary>Stopped by Ctrl-C or a signal: 128 + SIGINT, as shells report it.</summary>
    public const int Interrupted = 130;
}
