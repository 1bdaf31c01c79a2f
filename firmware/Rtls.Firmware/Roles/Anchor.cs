using Rtls.Firmware.Board;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Wire;

namespace Rtls.Firmware.Roles;

/// <summary>Reports every blink and sync that it hears. Relating its clock to the others' is the host's job.</summary>
internal sealed class Anchor(Reporter reporter, IRadio radio, IClock clock, int syncPeriodMs) : IRole
{
    /// <summary>Syncs heard since boot.</summary>
    public uint Syncs;

    /// <summary>Frames heard since boot that were neither blink nor sync.</summary>
    public uint Foreign;

    private readonly ReceivedFrame _frame = new();

    public bool SendsSyncs => false;

    public long LongestSilenceMs => 25 * syncPeriodMs;

    public long Poll()
    {
        // One frame a call, so that a busy channel cannot starve reports and syncs.
        long nowMs = clock.UptimeMs;
        if (radio.TryReceive(_frame))
        {
            var kind = ReportRecord.KindOf(_frame);
            if (kind == RecordKind.None)
            {
                Foreign++;
            }
            else
            {
                Syncs += kind == RecordKind.Sync ? 1u : 0u;
                reporter.Add(kind, _frame, nowMs);
            }
        }

        return reporter.PublishIfDue(nowMs, radio.ReceiveErrors);
    }
}
