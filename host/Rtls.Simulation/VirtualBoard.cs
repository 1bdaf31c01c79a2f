using Rtls.Firmware.Board;
using Rtls.Firmware.Roles;

namespace Rtls.Simulation;

/// <summary>The processor that runs a firmware role: it polls when a frame is ready or the role is due.</summary>
internal sealed class VirtualBoard(VirtualTime time, Air air, Random random) : IClock
{
    private const long Never = long.MaxValue;

    // So that boards' milliseconds do not begin together.
    private readonly double _phaseMs = random.NextDouble();
    private long _wakeMs = Never;

    public VirtualRadio Radio { get; } = new(time, air, random.Fork());

    // The nanosecond keeps rounding from waking a role just before its time.
    public long UptimeMs => (long)((time.NowS * 1e3) + _phaseMs + 1e-6);

    public void Sleep(int milliseconds) => throw new NotSupportedException("Roles never sleep.");

    public void Boot(IRole role)
    {
        Radio.FrameReady += () => Poll(role);
        Poll(role);
    }

    private void Poll(IRole role)
    {
        long dueMs = role.Poll();
        if (dueMs >= _wakeMs)
        {
            return;
        }

        _wakeMs = dueMs;
        time.At((dueMs - _phaseMs) / 1e3, () =>
        {
            if (_wakeMs == dueMs)
            {
                _wakeMs = Never;
                Poll(role);
            }
        });
    }
}
