using System;

namespace Rtls.Firmware.Wire;

/// <summary>A master's broadcast IEEE 802.15.4 data frame, which carries the time at which it leaves the antenna.</summary>
internal static class SyncFrame
{
    public const int SequenceAt = 2;
    public const int SourceAt = 7;
    public const int TransmitTicksAt = 17;

    private const int DestinationAt = 3;
    private const int MessageAt = 15;
    private const int Length = 22;

    // A data frame from a 64-bit address to a short one, with one PAN id.
    private const ushort FrameControl = 0xC841;
    private const uint EveryPanAndDevice = 0xFFFF_FFFF;

    // Message type 0x35, then version 1.
    private const ushort Message = 0x0135;

    public static byte[] Create(ulong address)
    {
        var frame = new byte[Length];
        LittleEndian.Write16(frame, 0, unchecked((short)FrameControl));
        LittleEndian.Write32(frame, DestinationAt, EveryPanAndDevice);
        LittleEndian.Write64(frame, SourceAt, address);
        LittleEndian.Write16(frame, MessageAt, (short)Message);
        return frame;
    }

    public static bool Matches(byte[] frame, int length) =>
        length >= Length && BitConverter.ToUInt16(frame, 0) == FrameControl && BitConverter.ToUInt16(frame, MessageAt) == Message;
}
