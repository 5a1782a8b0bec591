using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Hemivar.Numerics.Panels;

/// <summary>
/// Uninitialised memory that does not move, aligned to a cache line. It may exceed the size of an array of numbers.
/// </summary>
internal sealed unsafe class NativeBuffer : SafeHandle
{
    private const int CacheLine = 64;

    /// <summary>The memory, if it comes from the managed heap.</summary>
    private Vector512<byte>[]? lines;

    public NativeBuffer(long bytes)
        : base(0, ownsHandle: true)
    {
        bool isLarge = bytes >= 4 * HugePages.PageBytes;
        try
        {
            nuint alignment = isLarge ? (nuint)HugePages.PageBytes : CacheLine;
            SetHandle((nint)NativeMemory.AlignedAlloc(checked((nuint)(bytes + CacheLine)), alignment));
        }
        catch (OutOfMemoryException) when (bytes / CacheLine < Array.MaxLength - 3)
        {
            // Under 'ulimit -v' the managed heap has reserved most of the addresses that are left.
            lines = GC.AllocateUninitializedArray<Vector512<byte>>((int)(bytes / CacheLine) + 3, pinned: true);
            SetHandle(Marshal.UnsafeAddrOfPinnedArrayElement(lines, 1) & -CacheLine);
        }

        if (isLarge)
        {
            HugePages.Request(handle, bytes);
        }
    }

    public override bool IsInvalid => handle == 0;

    public void* Start
    {
        get
        {
            ObjectDisposedException.ThrowIf(IsClosed, this);
            return (void*)handle;
        }
    }

    protected override bool ReleaseHandle()
    {
        NativeMemory.AlignedFree(lines is null ? (void*)handle : null);
        lines = null;
        return true;
    }
}
