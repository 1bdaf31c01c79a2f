using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Rtls.Fdtd.Kernel;

/// <summary>Zeroed floats outside the managed heap, aligned for vector loads.</summary>
internal sealed unsafe partial class NativeBuffer : IDisposable
{
    private const nuint CacheLineBytes = 64;
    private const nuint HugePageBytes = 2 << 20;
    private const int AdviseHugePages = 14;

    public NativeBuffer(long length)
    {
        Length = length;
        nuint bytes = (nuint)Math.Max(length, 1) * sizeof(float);

        // A sweep touches more small pages than the processor can keep addresses for. Linux gives large ones on request.
        bool huge = OperatingSystem.IsLinux() && bytes >= HugePageBytes / 2;
        nuint alignment = huge ? HugePageBytes : CacheLineBytes;
        bytes = (bytes + alignment - 1) / alignment * alignment;
        Start = (float*)NativeMemory.AlignedAlloc(bytes, alignment);
        if (huge)
        {
            _ = Advise(Start, bytes, AdviseHugePages);
        }

        NativeMemory.Clear(Start, bytes);
    }

    public float* Start { get; private set; }

    public long Length { get; }

    public ref float this[long index]
    {
        get
        {
            Debug.Assert(Start != null && index >= 0 && index < Length, "The index lies outside the buffer.");
            return ref Start[index];
        }
    }

    public void Dispose()
    {
        NativeMemory.AlignedFree(Start);
        Start = null;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* start, nuint bytes, int advice);
}
