using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Hemivar.Server.Running;

/// <summary>A job's process, with any that it has started.</summary>
internal static class ProcessTree
{
    private const string HandlePrefix = "process:";

    /// <summary>Text by which a later host can tell this process from another that has been given its number.</summary>
    public static string HandleOf(Process process) => HandlePrefix + UnlessGone(() => $"{process.Id}:{StartOf(process)}", "");

    /// <summary>Kills the process of an earlier host if it is still there, as a frozen one would be.</summary>
    public static void KillLeftover(string handle)
    {
        if (handle[HandlePrefix.Length..].Split(':') is [var id, var start])
        {
            using var process = UnlessGone(() => Process.GetProcessById(int.Parse(id, CultureInfo.InvariantCulture)), null);
            if (process is not null && UnlessGone(() => StartOf(process), null) == start)
            {
                Kill(process);
            }
        }
    }

    /// <summary>Sends SIGTERM. False where that cannot be done, as on Windows.</summary>
    public static bool AskToEnd(Process process)
    {
        const int Terminate = 15;
        return !OperatingSystem.IsWindows() && !process.HasExited && SendSignal(process.Id, Terminate) == 0;
    }

    public static void Kill(Process process) => UnlessGone(
        () =>
        {
            process.Kill(entireProcessTree: true);
            return true;
        },
        false);

    /// <summary>Memory in RAM, managed and native alike. On Linux, which lists them, processes further down count too.</summary>
    public static long ResidentBytes(int processId) => UnlessGone(
        () =>
        {
            using var process = Process.GetProcessById(processId);
            return process.WorkingSet64 + ChildrenOf(processId).Sum(ResidentBytes);
        },
        0);

    private static IEnumerable<int> ChildrenOf(int processId) => !OperatingSystem.IsLinux() ? [] :
        from thread in Directory.GetDirectories($"/proc/{processId}/task")
        let children = UnlessGone(() => File.ReadAllText(Path.Combine(thread, "children")), "")
        from child in children.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        select int.Parse(child, CultureInfo.InvariantCulture);

    // On Linux, Process.StartTime differs a little from one observer to the next, so take the kernel's own count and its boot.
    private static string StartOf(Process process)
    {
        if (!OperatingSystem.IsLinux())
        {
            return $"{process.StartTime.ToUniversalTime().Ticks}";
        }

        // The count is field 22 of stat. Field 2, the program's name in brackets, may hold blanks.
        var afterName = File.ReadAllText($"/proc/{process.Id}/stat").Split(')')[^1].Split(' ');
        var boot = UnlessGone(() => File.ReadAllText("/proc/sys/kernel/random/boot_id").Trim(), "");
        return $"{afterName[20]}@{boot}";
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);

    /// <summary>A process may end at any moment, and each system then throws something else.</summary>
    private static T UnlessGone<T>(Func<T> ask, T otherwise)
    {
        try
        {
            return ask();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception
            or IOException or UnauthorizedAccessException or AggregateException)
        {
            return otherwise;
        }
    }
}
