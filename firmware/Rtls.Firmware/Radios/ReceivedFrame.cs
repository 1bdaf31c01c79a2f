namespace Rtls.Firmware.Radios;

/// <summary>A frame and what the radio measured of it. One instance is reused, so that receiving allocates nothing.</summary>
internal sealed class ReceivedFrame
{
    /// <summary>Enough for a blink or a sync. One fixed length lets the driver prepare its transfer once.</summary>
    public const int KeptBytes = 24;

    /// <summary>Stands for a power that the radio did not measure.</summary>
    public const short NoPower = short.MinValue;

    // Fields, because the interpreter pays a call for every property access.
    public readonly byte[] Bytes = new byte[KeptBytes];

    /// <summary>Of the whole frame, which may be longer than what is kept.</summary>
    public int Length;

    /// <summary>When the first path reached the antenna.</summary>
    public long Ticks;
    public short PowerCentiDbm;
    public short FirstPathCentiDbm;
}
