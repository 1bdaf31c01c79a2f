namespace Rtls.Positioning.Clocks;

/// <summary>A sync as one anchor heard it.</summary>
/// <param name="SentTicks">When it left the master, on the <see cref="Timeline"/>.</param>
/// <param name="PathM">The distance from the master to the anchor.</param>
internal readonly record struct Sync(long SentTicks, long RxTicks, double PathM);

/// <summary>Carries one anchor's timestamps over to the master's timeline.</summary>
internal sealed class AnchorClock(double latencyS)
{
    private const double GateSigmas = 5;

    /// <summary>
    /// Allan deviations at 1 s from 1e-8 (a bare crystal that is warming up) to 1e-10 (a settled TCXO). A filter runs for
    /// each, and the one that predicts best is used, so that no setting has to match the hardware.
    /// </summary>
    private static readonly double[] Wanders = [30, 3, 0.3, 0.03, 0.003];

    private readonly ClockFilter[] _filters = [.. Wanders.Select(wander => new ClockFilter(wander, latencyS))];
    private ClockFilter? _best;
    private Sync? _heard;
    private Sync? _suspect;
    private Sync _first;
    private long _newestRxTicks;
    private long _newestSentTicks;

    /// <summary>Notes a sync for <see cref="Roughly"/>. False if it is no newer than the last.</summary>
    public bool Hear(in Sync sync)
    {
        if (sync.SentTicks <= _heard?.SentTicks)
        {
            return false;
        }

        _heard = sync;
        return true;
    }

    /// <summary>A timestamp's place on the timeline to within microseconds, which is enough to tell blinks apart.</summary>
    public long? Roughly(long rxTicks) =>
        _heard is { } sync ? sync.SentTicks + Ticks.Unwrap(rxTicks, sync.RxTicks) - sync.RxTicks : null;

    public void Update(in Sync sync)
    {
        if (_best is null)
        {
            Start(sync);
        }
        else if (!TryFollow(sync))
        {
            // One stray sync is an outlier. Two in a row mean that a counter has jumped, as after a reboot.
            if (_suspect is { } earlier)
            {
                Start(earlier);
                if (TryFollow(sync))
                {
                    return;
                }
            }

            _suspect = sync;
        }
    }

    /// <summary>How long after an instant of the timeline a timestamp was taken, in metres of radio path.</summary>
    public (double DelayM, double Variance) Since(long instantTicks, long rxTicks)
    {
        if (_best is null)
        {
            return (0, double.PositiveInfinity);
        }

        long localTicks = Ticks.Unwrap(rxTicks, _newestRxTicks) - _first.RxTicks;
        var (offsetM, variance) = _best.At(Ticks.ToSeconds(localTicks));
        return ((localTicks - (instantTicks - _first.SentTicks)) * Ticks.MetresEach + offsetM, variance);
    }

    private void Start(in Sync sync)
    {
        (_first, _newestRxTicks, _newestSentTicks, _suspect) = (sync, sync.RxTicks, sync.SentTicks, null);
        _best ??= _filters[0];
        foreach (var filter in _filters)
        {
            filter.Start(0, sync.PathM);
        }
    }

    private bool TryFollow(in Sync sync)
    {
        long rxTicks = Ticks.Unwrap(sync.RxTicks, _newestRxTicks + sync.SentTicks - _newestSentTicks);
        long localTicks = rxTicks - _first.RxTicks;
        double timeS = Ticks.ToSeconds(localTicks);
        double offsetM = (sync.SentTicks - _first.SentTicks - localTicks) * Ticks.MetresEach + sync.PathM;
        if (_filters[0].Surprise(timeS, offsetM) > GateSigmas)
        {
            return false;
        }

        (_newestRxTicks, _newestSentTicks, _suspect) = (rxTicks, sync.SentTicks, null);
        _best = _filters[0];
        foreach (var filter in _filters)
        {
            filter.Update(timeS, offsetM);
            _best = filter.PredictionErrorM < _best.PredictionErrorM ? filter : _best;
        }

        return true;
    }
}
