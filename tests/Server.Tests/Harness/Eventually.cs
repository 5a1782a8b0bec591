using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Hemivar.Server.Tests.Harness;

/// <summary>Waits for what another process does. The deadline only ends a test that would hang.</summary>
internal static class Eventually
{
    public static TimeSpan Deadline { get; } = TimeSpan.FromMinutes(3);

    public static Task Holds(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = null) => Holds(() => Task.FromResult(condition()), text);

    public static async Task Holds(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string text = null)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(clock.Elapsed < Deadline, $"Never came true: {text}");
            await Task.Delay(50);
        }
    }

    /// <summary>Waits until a process is gone, or is a zombie that nobody has collected.</summary>
    public static Task Ends(int processId) => Holds(() => HasEnded(processId));

    private static bool HasEnded(int processId)
    {
        try
        {
            using var process = Process.GetProcessById(processId);
            return process.HasExited || process.WorkingSet64 == 0;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return true;
        }
    }
}
