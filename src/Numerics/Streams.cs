using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Hemivar.Numerics;

/// <summary>
/// Helps a loop that reads a long array in short rows. The processor guesses the end of most rows wrongly, and drops the reads
/// that it had begun beyond it. Asking for them in so many words keeps the memory busy.
/// </summary>
internal static unsafe class Streams
{
    /// <summary>About what the memory delivers to one core during the wait for one read.</summary>
    private const int BytesAhead = 4096;

    /// <summary>Asks for what comes well after an address, in a direction of 1 or -1. It may lie outside the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FetchAhead(void* address, int direction)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((byte*)address + direction * BytesAhead);
        }
    }
}
