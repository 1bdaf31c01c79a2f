using Rtls.Positioning.Solving;

namespace Rtls.Positioning.Tracking;

/// <summary>Follows one tag through its single fixes.</summary>
internal sealed class BlinkTracker(Space space)
{
    /// <summary>Chi-square that three coordinates pass once in a thousand times.</summary>
    private const double Gate = 16.3;

    /// <summary>After this many fixes in a row outside the gate, it is the track that is wrong.</summary>
    private const int MissesToRestart = 3;

    /// <summary>Ranges curve over a few metres. Fixes vaguer than that would lead a track astray.</summary>
    private const double LinearVariance = 2 * 2;

    private readonly MotionFilter _filter = new(space);
    private int _misses;

    public Estimate Update(double timeS, in Estimate single)
    {
        bool alive = _filter.TryPredict(timeS) && Math.Min(_filter.Covariance.Trace, single.Covariance.Trace) < LinearVariance;
        _misses = alive && _filter.Surprise(single) > Gate ? _misses + 1 : 0;
        if (!alive || _misses == MissesToRestart)
        {
            _misses = 0;
            _filter.Start(timeS, single);
            return single;
        }

        if (_misses == 0)
        {
            _filter.Update(single);
        }

        var doubts = _misses == 0 ? single.Doubts : single.Doubts | Doubts.Inconsistent;
        return new Estimate(_filter.Position, _filter.Covariance, single.Anchors, doubts);
    }
}
