using System.Runtime.InteropServices;

namespace Hemivar.Numerics;

/// <summary>The memory that this process can have, and what a user can do about it.</summary>
/// <param name="Bytes">The limit.</param>
public sealed record MemoryLimit(long Bytes)
{
    /// <summary>A limit below this share of the machine's memory is a job's or a container's. Hemivar's own is 95 %.</summary>
    private const double OwnShare = 0.9;

    /// <summary>The runtime and the program's code take this much beside the data.</summary>
    private const long RuntimeBytes = 80_000_000;

    /// <summary>The limit in force. Of a bounded address space, the runtime reserves half for its heap.</summary>
    public static MemoryLimit OfProcess
    {
        get
        {
            long granted = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
            long? addresses = AddressSpace();
            long? machine = MachineBytes();
            if (addresses / 2 is { } half && half < granted)
            {
                return new(half) { Remedy = "Raise 'ulimit -v': only half of what it allows can hold data." };
            }

            MemoryLimit limit = granted - Math.Min(RuntimeBytes, granted / 4);
            return granted < OwnShare * machine
                ? limit with { Remedy = $"Give the job or the container more memory: the machine has {machine / 1e9:G3} GB." }
                : limit;
        }
    }

    public string Remedy { get; init; } = "Use a coarser mesh, a lower order or fewer refinements, or a larger machine.";

    public static implicit operator MemoryLimit(long bytes) => new(bytes);

    private static unsafe long? AddressSpace()
    {
        const int addressSpaceLimit = 9;

        // The soft limit and the hard one. No limit reads as -1.
        nint* limits = stackalloc nint[2];
        return OfLinux("getrlimit") is { } call && ((delegate* unmanaged<int, nint*, int>)call)(addressSpaceLimit, limits) == 0
            && limits[0] > 0 ? limits[0] : null;
    }

    private static unsafe long? MachineBytes() =>
        OfLinux("get_phys_pages") is { } call ? (long)((delegate* unmanaged<nint>)call)() * Environment.SystemPageSize : null;

    private static nint? OfLinux(string function) =>
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), function, out nint address)
            ? address
            : null;
}
