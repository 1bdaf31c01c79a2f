namespace Rtls.Firmware.Wire;

/// <summary>The IEEE 802.15.4 blink with a 64-bit address, as other makers' tags send it too.</summary>
internal static class BlinkFrame
{
    public const int SequenceAt = 1;
    public const int SourceAt = 2;

    private const byte FrameControl = 0xC5;
    private const int Length = 10;

    public static byte[] Create(ulong address)
    {
        var frame = new byte[Length];
        frame[0] = FrameControl;
        LittleEndian.Write64(frame, SourceAt, address);
        return frame;
    }

    /// <summary>Some tags append battery or sensor data, so a longer frame counts too.</summary>
    public static bool Matches(byte[] frame, int length) => length >= Length && frame[0] == FrameControl;
}
