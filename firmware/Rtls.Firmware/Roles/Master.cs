using Rtls.Firmware.Board;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Wire;

namespace Rtls.Firmware.Roles;

/// <summary>An anchor that also sends the syncs.</summary>
internal sealed class Master(ulong address, Cadence cadence, Anchor anchor, IRadio radio, IClock clock) : IRole
{
    /// <summary>Covers two of the interpreter's 20 ms thread slices between reading the counter and arming the radio.</summary>
    public const int LeadMs = 50;

    private readonly byte[] _frame = SyncFrame.Create(address);

    public bool SendsSyncs => true;

    /// <summary>A master hears nothing in a room without tags, and its reset upsets every anchor's clock.</summary>
    public long LongestSilenceMs => 60_000;

    public long Poll()
    {
        long anchorDueMs = anchor.Poll();
        if (cadence.Elapsed(clock.UptimeMs))
        {
            SendSync();
        }

        return anchorDueMs < cadence.DueMs ? anchorDueMs : cadence.DueMs;
    }

    private void SendSync()
    {
        long start = (radio.ReadTicks() + (LeadMs * RadioTicks.PerMillisecond)) & RadioTicks.DelayedSendMask;
        LittleEndian.Write40(_frame, SyncFrame.TransmitTicksAt, start + radio.TransmitDelayTicks);

        // A sync that is too late still uses up its number, so the host sees that one is missing.
        _ = radio.TrySendAt(_frame, start);
        _frame[SyncFrame.SequenceAt]++;
    }
}
