using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Rtls.Fdtd.Kernel;

/// <summary>Zeroed floats outside the managed heap, aligned for vector loads.</summary>
internal sealed unsafe partial class NativeBuffer : IDisposable
{
    public const int CacheLineBytes = 64;

    private const nuint HugePageBytes = 2 << 20;

    // Linux's MADV_HUGEPAGE.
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

    [Conditional("DEBUG")]
    public void AssertHolds(float* first, long floats) =>
        Debug.Assert(Start != null && first >= Start && first + floats <= Start + Length, "The range lies outside the buffer.");

    /// <summary>A vector that is not aligned still loads, but slowly where it straddles two cache lines.</summary>
    [Conditional("DEBUG")]
    public void AssertHoldsVectors(float* first, long floats)
    {
        AssertHolds(first, floats);
        Debug.Assert((nuint)first % (nuint)sizeof(Vector<float>) == 0, "The range is not aligned for vectors.");
        Debug.Assert(floats % Vector<float>.Count == 0, "The range is not whole vectors.");
    }

    public void Dispose()
    {
        NativeMemory.AlignedFree(Start);
        Start = null;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* start, nuint bytes, int advice);
}
