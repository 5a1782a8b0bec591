using System.Runtime.InteropServices;

namespace Hemivar.Numerics.Panels;

/// <summary>Uninitialised memory outside the managed heap, aligned to a cache line. It may exceed the size of an array.</summary>
internal sealed unsafe class NativeBuffer : SafeHandle
{
    private const int CacheLine = 64;
    private const int HugePage = 2 << 20;
    private const int AdviceHugePages = 14;

    public NativeBuffer(long bytes)
        : base(0, ownsHandle: true)
    {
        bool isLarge = bytes >= 4 * HugePage;
        SetHandle((nint)NativeMemory.AlignedAlloc(checked((nuint)(bytes + CacheLine)), isLarge ? (nuint)HugePage : CacheLine));

        // Touching fresh memory page by page can take longer than the factorisation that fills it. Linux grants larger pages if asked; a refusal does no harm.
        if (isLarge && OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint advise))
        {
            _ = ((delegate* unmanaged<nint, nuint, int, int>)advise)(handle, (nuint)(bytes & -HugePage), AdviceHugePages);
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
