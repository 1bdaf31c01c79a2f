using Rtls.Positioning;

namespace Rtls.Sites.Recordings;

/// <summary>An engine that can be restarted. The service and a replay both run through this, so they cannot differ.</summary>
internal sealed class Locator
{
    private const long Prime = 0x100000001B3;

    private readonly Func<PositioningEngine> _create;
    private readonly EngineCounts _earlier = new();
    private PositioningEngine _engine;
    private long _digest;

    public Locator(RecordingSetup setup)
    {
        var options = setup.Options();
        _create = () => new PositioningEngine(setup.Anchors, options, Take);
        _engine = _create();
    }

    /// <summary>They gather here until the caller clears them.</summary>
    public List<Fix> Fixes { get; } = [];

    /// <summary>How often the engine has failed and been replaced.</summary>
    public long Faults { get; private set; }

    public string? LatestFault { get; private set; }

    /// <summary>One of the counts, over all the engines so far.</summary>
    public long Total(Func<EngineCounts, long> count) => count(_earlier) + count(_engine.Counts);

    public void Push(IReadOnlyList<Reception> receptions)
    {
        for (int n = 0; n < receptions.Count; n++)
        {
            try
            {
                _engine.Push(receptions[n]);
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                Recover(e);
            }
        }
    }

    public void Flush(bool restart)
    {
        try
        {
            _engine.Flush();
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            Recover(e);
        }

        if (restart)
        {
            Replace();
        }
    }

    /// <summary>A checksum of the fixes since the last call: every bit of their times, tags, positions and covariances.</summary>
    public long TakeDigest() => Interlocked.Exchange(ref _digest, 0);

    /// <summary>No report, however strange, may end the service.</summary>
    private void Recover(Exception fault)
    {
        (Faults, LatestFault) = (Faults + 1, fault.Message);
        Replace();
    }

    private void Replace()
    {
        var counts = _engine.Counts;
        _engine = _create();
        _earlier.Fixes += counts.Fixes;
        _earlier.UnknownAnchor += counts.UnknownAnchor;
        _earlier.Duplicate += counts.Duplicate;
        _earlier.Late += counts.Late;
        _earlier.Unsynchronized += counts.Unsynchronized;
        _earlier.Unsolved += counts.Unsolved;
    }

    private void Take(Fix fix)
    {
        Fixes.Add(fix);
        var (p, c) = (fix.Position, fix.Covariance);
        foreach (double number in (ReadOnlySpan<double>)[fix.TimeS, p.X, p.Y, p.Z, c.Xx, c.Xy, c.Yy, c.Xz, c.Yz, c.Zz])
        {
            Mix(BitConverter.DoubleToInt64Bits(number));
        }

        foreach (char letter in fix.Tag)
        {
            Mix(letter);
        }
    }

    private void Mix(long word) => _digest = (long.RotateLeft(_digest, 5) ^ word) * Prime;
}
