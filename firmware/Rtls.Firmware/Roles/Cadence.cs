using System;

namespace Rtls.Firmware.Roles;

/// <summary>A period with a tenth of jitter either way, so that two senders that collide once do not keep colliding.</summary>
internal sealed class Cadence(int periodMs, Random random)
{
    // Boards that share a power switch boot together.
    private long _dueMs = random.Next(periodMs);

    public long DueMs => _dueMs;

    /// <summary>True once a period. After a stall it resumes, without a burst to catch up.</summary>
    public bool Elapsed(long nowMs)
    {
        if (nowMs < _dueMs)
        {
            return false;
        }

        int jitterMs = periodMs / 10;
        _dueMs = nowMs + periodMs - jitterMs + random.Next((2 * jitterMs) + 1);
        return true;
    }
}
