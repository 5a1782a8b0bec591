namespace Hemivar.Numerics;

/// <summary>
/// Left to itself, the collector lets dead arrays pile up until they are as large as the living ones. That doubles the peak
/// memory, and touching fresh memory costs more time than a collection, which has few objects to visit.
/// </summary>
public static class Garbage
{
    /// <summary>Less growth than this is not worth a collection.</summary>
    private const long LeastGrowth = 48 << 20;

    /// <summary>Nor is less than this share of the living objects, which a collection must visit.</summary>
    private const double LeastShare = 0.02;

    private static long living;

    /// <summary>Collects if the heap has grown much since the last time. Call it where long arrays have just died.</summary>
    public static void Limit()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) - living > Math.Max(LeastGrowth, LeastShare * living))
        {
            GC.Collect();
            living = GC.GetTotalMemory(forceFullCollection: false);
        }
    }
}
