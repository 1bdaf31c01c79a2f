namespace Rtls.Positioning.Clocks;

/// <summary>
/// The master's counter, unwrapped into one time that only moves forward, and the anchors' clocks that are tied to it.
/// Time moves, and a master is given up, only on the word of two anchors, so that one faulty anchor cannot stall the rest.
/// </summary>
/// <param name="advance">Called when time has moved, before any later sync reaches a clock.</param>
/// <param name="restarting">Called before all clocks are dropped: the master has rebooted, changed or been away.</param>
internal sealed class Timeline(Space space, double latencyS, Action<long> advance, Action restarting)
{
    private const int RememberedSyncs = 128;
    private const int RivalSyncsToTakeOver = 8;
    private const double MaxLeadS = 4;
    private const double MaxLagS = 0.5;

    private readonly List<Frame> _frames = [];
    private readonly PriorityQueue<(int Anchor, Sync Sync), long> _waiting = new();
    private readonly AnchorClock?[] _clocks = new AnchorClock?[space.Anchors.Length];
    private int _master = -1;
    private int _rivalSyncs;
    private long _counterAtZero;

    public long NowTicks { get; private set; }

    public HostScale Host { get; } = new();

    public void AddSync(in Reception report, int anchor, int master)
    {
        var frame = Recall(report, master);
        if (frame is null)
        {
            frame = Remember(report, anchor, master);
            Deliver(frame, anchor, report.RxTicks);
        }
        else if (anchor != frame.FirstAnchor)
        {
            if (!frame.Confirmed)
            {
                Confirm(frame);
            }

            Deliver(frame, anchor, report.RxTicks);
        }

        ApplySyncs(NowTicks);
    }

    /// <summary>Moves time on to an instant that two anchors have reported.</summary>
    public void Reach(long ticks)
    {
        if (ticks > NowTicks)
        {
            NowTicks = ticks;
            advance(ticks);
        }
    }

    /// <summary>Lets the clocks use the syncs sent up to an instant.</summary>
    public void ApplySyncs(long untilTicks)
    {
        while (_waiting.TryPeek(out var next, out long ticks) && ticks <= untilTicks)
        {
            _waiting.Dequeue();
            _clocks[next.Anchor]!.Update(next.Sync);
        }
    }

    /// <inheritdoc cref="AnchorClock.Roughly"/>
    public long? Roughly(int anchor, long rxTicks) =>
        anchor == _master ? Ticks.Unwrap(rxTicks - _counterAtZero, NowTicks) : _clocks[anchor]?.Roughly(rxTicks);

    /// <inheritdoc cref="AnchorClock.Since"/>
    public (double DelayM, double Variance) Since(int anchor, long instantTicks, long rxTicks) => anchor == _master
        ? ((Ticks.Unwrap(rxTicks - _counterAtZero, instantTicks) - instantTicks) * Ticks.MetresEach, 0)
        : _clocks[anchor]!.Since(instantTicks, rxTicks);

    private Frame? Recall(in Reception report, int master)
    {
        for (int i = _frames.Count - 1; i >= 0; i--)
        {
            if (_frames[i].First.TxTicks == report.TxTicks && _frames[i].First.Sequence == report.Sequence
                && _frames[i].Master == master)
            {
                return _frames[i];
            }
        }

        return null;
    }

    private Frame Remember(in Reception report, int anchor, int master)
    {
        if (_master < 0)
        {
            (_master, _counterAtZero) = (master, report.TxTicks);
        }

        if (_frames.Count == RememberedSyncs)
        {
            _frames.RemoveAt(0);
        }

        _frames.Add(new Frame(report, anchor, master) { SentTicks = Place(report, master) });
        return _frames[^1];
    }

    private long? Place(in Reception report, int master)
    {
        long ticks = Ticks.Unwrap(report.TxTicks - _counterAtZero, NowTicks);
        double leadS = Ticks.ToSeconds(ticks - NowTicks);
        bool fits = leadS < latencyS + MaxLeadS && leadS > -latencyS - MaxLagS && !Host.Contradicts(ticks, report.HostTimeS);
        return fits && master == _master ? ticks : null;
    }

    private void Confirm(Frame frame)
    {
        frame.Confirmed = true;
        if (frame.SentTicks is null)
        {
            if (frame.Master != _master && ++_rivalSyncs < RivalSyncsToTakeOver)
            {
                return;
            }

            // Time may have caught up with a sync that one anchor reported far ahead of the others.
            frame.SentTicks = Place(frame.First, frame.Master) ?? Restart(frame);
            Deliver(frame, frame.FirstAnchor, frame.First.RxTicks);
        }

        _rivalSyncs = 0;
        Reach(frame.SentTicks.Value);
        Host.Observe(frame.SentTicks.Value, frame.First.HostTimeS);
    }

    private long Restart(Frame frame)
    {
        restarting();
        _waiting.Clear();
        Array.Clear(_clocks);
        Host.Forget();
        foreach (var old in _frames)
        {
            (old.SentTicks, old.Confirmed) = (null, true);
        }

        long ticks = NowTicks + Ticks.FromSeconds(latencyS);
        (_master, _counterAtZero) = (frame.Master, frame.First.TxTicks - ticks);
        return ticks;
    }

    private void Deliver(Frame frame, int anchor, long rxTicks)
    {
        if (frame.SentTicks is not { } sentTicks || anchor == _master)
        {
            return;
        }

        var sync = new Sync(sentTicks, rxTicks, space.Anchors[anchor].Position.DistanceTo(space.Anchors[_master].Position));
        if ((_clocks[anchor] ??= new AnchorClock(latencyS)).Hear(sync))
        {
            _waiting.Enqueue((anchor, sync), sentTicks);
        }
    }

    /// <summary>One transmitted sync, and the first report of it.</summary>
    private sealed record Frame(Reception First, int FirstAnchor, int Master)
    {
        /// <summary>Null if it does not belong on the present timeline.</summary>
        public long? SentTicks { get; set; }

        public bool Confirmed { get; set; }
    }
}
