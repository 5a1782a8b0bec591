using System;
using System.IO;
using System.Runtime.InteropServices;
using System.Threading;
using Hemivar.Contracts;

[Law("unruly", Role.Convex, "p = 100 r₊", Description = "Misbehaves on request, <b>for tests</b> of the lab host.")]
public sealed class Unruly : NormalLaw
{
    [Parameter("0 behaves, 1 waits while the test holds it, 2 never ends, 3 eats native memory, 4 overflows the stack, 5 throws, 6 fills the disk", Default = 0)]
    public double Mode { get; init; }

    public override Dual Pressure(Dual r, ContactPoint point)
    {
        switch (Mode)
        {
            case 1:
                Wait(() => File.Exists(Signal("hold")));
                break;
            case 2:
                Wait(() => true);
                break;
            case 3:
                EatMemory();
                Wait(() => true);
                break;
            case 4:
                return 2 * Pressure(r, point);
            case 5:
                throw new InvalidOperationException("As asked.");
            case 6:
                File.WriteAllBytes("ballast", new byte[2 << 20]);
                Wait(() => true);
                break;
        }

        return r > 0 ? 100 * r : 0;
    }

    private static string Signal(string name) => Path.Combine(Environment.GetEnvironmentVariable("TEST_SIGNALS"), name);

    private static void Wait(Func<bool> isHeld)
    {
        while (isHeld())
        {
            File.AppendAllText(Signal($"waiting-{Environment.ProcessId}"), "");
            Thread.Sleep(50);
        }
    }

    // One gibibyte that the garbage collector never sees.
    private static void EatMemory()
    {
        var filling = new byte[1 << 20];
        for (var block = 0; block < 1024; block++)
        {
            Marshal.Copy(filling, 0, Marshal.AllocHGlobal(filling.Length), filling.Length);
        }
    }
}
