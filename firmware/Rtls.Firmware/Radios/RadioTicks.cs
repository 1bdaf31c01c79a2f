namespace Rtls.Firmware.Radios;

/// <summary>The 40-bit counter of the DW1000 and DW3000, which runs at 499.2 MHz x 128 and wraps every 17.2 s.</summary>
internal static class RadioTicks
{
    public const long PerMillisecond = 499_200L * 128;
    public const long Mask = (1L << 40) - 1;

    /// <summary>A delayed send ignores the low nine bits of its start time.</summary>
    public const long DelayedSendMask = Mask & ~0x1FFL;
}
