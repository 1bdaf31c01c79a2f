using Rtls.Firmware.Board;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Wire;

namespace Rtls.Firmware.Roles;

/// <summary>Sends numbered blinks.</summary>
internal sealed class Tag(ulong address, Cadence cadence, IRadio radio, IClock clock) : IRole
{
    private readonly byte[] _frame = BlinkFrame.Create(address);

    public bool SendsSyncs => false;

    public long LongestSilenceMs => long.MaxValue;

    public long Poll()
    {
        if (cadence.Elapsed(clock.UptimeMs))
        {
            radio.Send(_frame);
            _frame[BlinkFrame.SequenceAt]++;
        }

        return cadence.DueMs;
    }
}
