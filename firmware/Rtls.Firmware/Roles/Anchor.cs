using Rtls.Firmware.Board;
using Rtls.Firmware.Hardware;
using Rtls.Firmware.Wire;

namespace Rtls.Firmware.Roles;

/// <summary>Reports every blink and sync that it hears. Relating its clock to the others' is the host's job.</summary>
internal sealed class Anchor(Reporter reporter, IRadio radio, IClock clock) : IRole
{
    private readonly ReceivedFrame _frame = new();

    public long Poll()
    {
        // One frame a call, so that a busy channel cannot starve reports and syncs.
        long nowMs = clock.UptimeMs;
        if (radio.TryReceive(_frame))
        {
            var kind = ReportRecord.KindOf(_frame);
            if (kind != RecordKind.None)
            {
                reporter.Add(kind, _frame, nowMs);
            }
        }

        return reporter.PublishIfDue(nowMs, radio.ReceiveErrors);
    }
}
