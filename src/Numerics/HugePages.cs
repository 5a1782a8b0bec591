using System.Runtime.InteropServices;

namespace Hemivar.Numerics;

/// <summary>
/// Touching fresh memory page by page can take longer than the work that fills it. Linux grants larger pages if asked; a refusal
/// does no harm.
/// </summary>
public static unsafe class HugePages
{
    internal const int PageBytes = 2 << 20;

    private const int AdviceHugePages = 14;

    /// <summary>An array whose every item the caller will write.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        if ((long)length * sizeof(T) < 2 * PageBytes)
        {
            return new T[length];
        }

        T[] array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = array)
        {
            Request((nint)start, (long)length * sizeof(T));
        }

        return array;
    }

    /// <summary>A copy of an array, cut to a length or lengthened by items that the caller will write.</summary>
    public static T[] Resized<T>(T[] array, int length)
        where T : unmanaged
    {
        if (length == array.Length)
        {
            return array;
        }

        T[] resized = Uninitialized<T>(length);
        Array.Copy(array, resized, Math.Min(length, array.Length));
        return resized;
    }

    /// <summary>Asks for the whole pages within a range.</summary>
    internal static void Request(nint start, long bytes)
    {
        nint first = (start + PageBytes - 1) & -PageBytes;
        if (OperatingSystem.IsLinux()
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint advise))
        {
            _ = ((delegate* unmanaged<nint, nuint, int, int>)advise)
                (first, (nuint)((start + bytes - first) & -PageBytes), AdviceHugePages);
        }
    }
}
