using System;
using Rtls.Firmware.Board;

namespace Rtls.Firmware.Roles;

/// <summary>An anchor that sends the syncs while it hears nobody else's.</summary>
internal sealed class Standby(Master master, Anchor anchor, int syncPeriodMs, Random random, IClock clock) : IRole
{
    private const int FewestMissedSyncs = 5;

    private long _takeOverMs = int.MinValue;
    private uint _syncs;

    public bool SendsSyncs { get; private set; }

    public long LongestSilenceMs => SendsSyncs ? master.LongestSilenceMs : anchor.LongestSilenceMs;

    public long Poll()
    {
        long dueMs = SendsSyncs ? master.Poll() : anchor.Poll();
        long nowMs = clock.UptimeMs;

        // Long past its time, the radio was not running, so the silence proves nothing.
        if (anchor.Syncs != _syncs || (!SendsSyncs && nowMs - _takeOverMs > syncPeriodMs))
        {
            // Of two standbys, the one that draws the shorter wait silences the other.
            _syncs = anchor.Syncs;
            _takeOverMs = nowMs + (FewestMissedSyncs * syncPeriodMs) + random.Next(3 * syncPeriodMs);
            SendsSyncs = false;
        }
        else if (!SendsSyncs && nowMs >= _takeOverMs)
        {
            SendsSyncs = true;
            return nowMs;
        }

        return SendsSyncs || dueMs < _takeOverMs ? dueMs : _takeOverMs;
    }
}
