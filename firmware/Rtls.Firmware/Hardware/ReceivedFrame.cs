namespace Rtls.Firmware.Hardware;

#pragma warning disable CS0649 // A radio fills these fields, and it may live in another assembly.

/// <summary>A frame and what the radio measured of it. One instance is reused, so that receiving allocates nothing.</summary>
internal sealed class ReceivedFrame
{
    private const int LongestFrameBytes = 127;

    // Fields, because the interpreter pays a call for every property access.
    public readonly byte[] Bytes = new byte[LongestFrameBytes];
    public int Length;

    /// <summary>When the first path reached the antenna.</summary>
    public long Ticks;
    public short PowerCentiDbm;
    public short FirstPathCentiDbm;
}
