using System.Runtime.InteropServices;

namespace Hemivar.Numerics.Panels;

/// <summary>Uninitialised memory outside the managed heap, aligned to a cache line. It may exceed the size of an array.</summary>
internal sealed unsafe class NativeBuffer : SafeHandle
{
    private const int CacheLine = 64;

    public NativeBuffer(long bytes)
        : base(0, ownsHandle: true)
    {
        bool isLarge = bytes >= 4 * HugePages.PageBytes;
        SetHandle(
            (nint)NativeMemory.AlignedAlloc(
                checked((nuint)(bytes + CacheLine)), isLarge ? (nuint)HugePages.PageBytes : CacheLine));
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
        NativeMemory.AlignedFree((void*)handle);
        return true;
    }
}
