using System;

namespace Rtls.Firmware.Wire;

/// <summary>
/// The start of a report. It states its own size and its records', so that fields can be appended to either
/// without a new version.
/// </summary>
internal sealed class ReportHeader
{
    public const byte Version = 1;
    public const int Bytes = 28;

    private const int FewestBytes = 24;
    private const int HeaderBytesAt = 1;
    private const int RecordBytesAt = 2;
    private const int RecordsAt = 3;
    private const int BootIdAt = 4;
    private const int SequenceAt = 8;
    private const int UptimeAt = 12;
    private const int DroppedAt = 16;
    private const int ReceiveErrorsAt = 20;
    private const int ReportedAt = 24;

    public int Records;

    /// <summary>Drawn at random at each boot. The sequence, the uptime and the counters restart with it.</summary>
    public uint BootId;
    public uint Sequence;
    public uint UptimeMs;

    /// <summary>Receptions since boot that fell out of the full queue.</summary>
    public uint Dropped;
    public uint ReceiveErrors;

    /// <summary>Records in the earlier reports of this boot, which tells how many a missing report held.</summary>
    public uint Reported;

    /// <summary>False for a header that ends before <see cref="Reported"/>.</summary>
    public bool HasReported;

    /// <summary>Where a record starts in a report that <see cref="TryRead"/> accepted.</summary>
    public static int RecordAt(byte[] report, int index) => report[HeaderBytesAt] + (index * report[RecordBytesAt]);

    /// <returns>Null unless this is a whole report of this version.</returns>
    public static ReportHeader? TryRead(byte[] report)
    {
        if (report.Length < FewestBytes || report[0] != Version
            || report[HeaderBytesAt] < FewestBytes || report[RecordBytesAt] < ReportRecord.Bytes
            || report.Length != RecordAt(report, report[RecordsAt]))
        {
            return null;
        }

        bool hasReported = report[HeaderBytesAt] >= Bytes;
        return new ReportHeader
        {
            Records = report[RecordsAt],
            BootId = BitConverter.ToUInt32(report, BootIdAt),
            Sequence = BitConverter.ToUInt32(report, SequenceAt),
            UptimeMs = BitConverter.ToUInt32(report, UptimeAt),
            Dropped = BitConverter.ToUInt32(report, DroppedAt),
            ReceiveErrors = BitConverter.ToUInt32(report, ReceiveErrorsAt),
            Reported = hasReported ? BitConverter.ToUInt32(report, ReportedAt) : 0,
            HasReported = hasReported,
        };
    }

    public void Write(byte[] report)
    {
        report[0] = Version;
        report[HeaderBytesAt] = Bytes;
        report[RecordBytesAt] = ReportRecord.Bytes;
        report[RecordsAt] = (byte)Records;
        LittleEndian.Write32(report, BootIdAt, BootId);
        LittleEndian.Write32(report, SequenceAt, Sequence);
        LittleEndian.Write32(report, UptimeAt, UptimeMs);
        LittleEndian.Write32(report, DroppedAt, Dropped);
        LittleEndian.Write32(report, ReceiveErrorsAt, ReceiveErrors);
        LittleEndian.Write32(report, ReportedAt, Reported);
    }
}
