using System.Diagnostics;
using Rtls.Positioning;
using Rtls.Sites.Recordings;

namespace Rtls.Server.Live;

/// <summary>
/// Sees, on the engine's thread, each batch and the fixes that followed from it; a tick has no receptions. It must be
/// quick, must not throw, and may keep neither list.
/// </summary>
internal delegate void EngineObserver(FeedBatch batch, IReadOnlyList<Fix> fixes);

/// <summary>The engine's thread. Whatever it tells the engine, it tells the recording too.</summary>
internal sealed class EngineLoop(
    SiteFeed feed, Locator locator, double latencyS, PositionOutlets outlets, RecordingWriter? recording,
    EngineObserver? observer)
{
    /// <summary>With a batch on top, a step's bytes still stay out of the heap for large objects.</summary>
    private const int FullStep = 2048;

    private static readonly TimeSpan LongestStep = TimeSpan.FromMilliseconds(200);

    /// <summary>Time moves only with the reports, so after this long without any the waiting blinks are solved.</summary>
    private readonly TimeSpan _pause = TimeSpan.FromSeconds(1 + latencyS);

    private readonly List<Reception> _unrecorded = [];
    private long _stepStarted;
    private long _steps;
    private long? _heard;
    private bool _simulated;

    public void Run(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            Take(feed.Next(stop));
        }

        Flush(StepKind.Flush);
    }

    private void Take(FeedBatch batch)
    {
        if (batch.Simulated != _simulated)
        {
            Flush(StepKind.Restart);
            _simulated = batch.Simulated;
        }

        if (batch.Receptions.Count > 0)
        {
            _heard = Stopwatch.GetTimestamp();
            _stepStarted = _unrecorded.Count == 0 ? _heard.Value : _stepStarted;
            _unrecorded.AddRange(batch.Receptions);
            locator.Push(batch.Receptions);
        }
        else if (_heard is { } heard && Stopwatch.GetElapsedTime(heard) > _pause)
        {
            Flush(StepKind.Flush);
        }

        if (_unrecorded.Count >= FullStep || Stopwatch.GetElapsedTime(_stepStarted) > LongestStep)
        {
            RecordReceptions();
        }

        HandOver(batch);
    }

    private void Flush(StepKind kind)
    {
        RecordReceptions();
        locator.Flush(restart: kind == StepKind.Restart);
        Record(kind, []);
        HandOver(new FeedBatch(SiteFeed.NowS, [], _simulated));
        _heard = null;
    }

    private void RecordReceptions()
    {
        if (_unrecorded.Count > 0 && recording is not null)
        {
            Record(StepKind.Receptions, ReceptionCodec.Encode(_unrecorded));
        }

        _unrecorded.Clear();
    }

    private void Record(StepKind kind, byte[] data) => recording?.Add(
        new RecordingStep(++_steps, SiteFeed.NowS, kind, _simulated, _unrecorded.Count, data, locator.TakeDigest()));

    private void HandOver(FeedBatch batch)
    {
        outlets.Send(locator.Fixes, _simulated);
        observer?.Invoke(batch, locator.Fixes);
        locator.Fixes.Clear();
    }
}
