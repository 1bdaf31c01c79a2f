using System;
using Rtls.Firmware.Radios;

namespace Rtls.Firmware.Wire;

internal enum RecordKind
{
    None = 0,
    Blink = 1,
    Sync = 2,
}

/// <summary>One reception in a report. The anchor writes it straight from the frame; the host reads this view.</summary>
internal sealed class ReportRecord(byte[] report, int at)
{
    public const int Bytes = 28;

    private const int SequenceAt = 1;
    private const int SourceAt = 2;
    private const int ReceiveTicksAt = 10;
    private const int TransmitTicksAt = 15;
    private const int PowerAt = 20;
    private const int FirstPathAt = 22;
    private const int UptimeAt = 24;
    private const int AddressBytes = 8;
    private const int TickBytes = 5;

    public RecordKind Kind => (RecordKind)report[at];

    public byte Sequence => report[at + SequenceAt];

    public ulong Source => BitConverter.ToUInt64(report, at + SourceAt);

    public long ReceiveTicks => LittleEndian.Read40(report, at + ReceiveTicksAt);

    /// <summary>On the master's counter. Zero in a blink.</summary>
    public long TransmitTicks => LittleEndian.Read40(report, at + TransmitTicksAt);

    public short PowerCentiDbm => BitConverter.ToInt16(report, at + PowerAt);

    public short FirstPathCentiDbm => BitConverter.ToInt16(report, at + FirstPathAt);

    /// <summary>When the frame was read. It dates a reception that was queued for longer than the counter's wrap.</summary>
    public uint UptimeMs => BitConverter.ToUInt32(report, at + UptimeAt);

    public static RecordKind KindOf(ReceivedFrame frame) =>
        BlinkFrame.Matches(frame.Bytes, frame.Length) ? RecordKind.Blink
        : SyncFrame.Matches(frame.Bytes, frame.Length) ? RecordKind.Sync
        : RecordKind.None;

    public static void Write(byte[] bytes, int at, RecordKind kind, ReceivedFrame frame, uint uptimeMs)
    {
        bytes[at] = (byte)kind;
        if (kind == RecordKind.Sync)
        {
            bytes[at + SequenceAt] = frame.Bytes[SyncFrame.SequenceAt];
            Array.Copy(frame.Bytes, SyncFrame.SourceAt, bytes, at + SourceAt, AddressBytes);
            Array.Copy(frame.Bytes, SyncFrame.TransmitTicksAt, bytes, at + TransmitTicksAt, TickBytes);
        }
        else
        {
            bytes[at + SequenceAt] = frame.Bytes[BlinkFrame.SequenceAt];
            Array.Copy(frame.Bytes, BlinkFrame.SourceAt, bytes, at + SourceAt, AddressBytes);
            Array.Clear(bytes, at + TransmitTicksAt, TickBytes);
        }

        LittleEndian.Write40(bytes, at + ReceiveTicksAt, frame.Ticks);
        LittleEndian.Write16(bytes, at + PowerAt, frame.PowerCentiDbm);
        LittleEndian.Write16(bytes, at + FirstPathAt, frame.FirstPathCentiDbm);
        LittleEndian.Write32(bytes, at + UptimeAt, uptimeMs);
    }
}
