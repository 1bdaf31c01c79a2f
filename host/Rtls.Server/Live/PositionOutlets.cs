using System.Collections.Immutable;
using Rtls.Positioning;
using Rtls.Server.Mqtt;
using Rtls.Sites;

namespace Rtls.Server.Live;

/// <summary>Hands the engine's fixes to the book of tags, to MQTT and to the streams, and waits for none of them.</summary>
internal sealed class PositionOutlets : IAsyncDisposable
{
    public const int MostStreams = 64;

    private const int StreamCapacity = 20_000;
    private const int MqttCapacity = 50_000;
    private static readonly TimeSpan TimeToDrain = TimeSpan.FromSeconds(2);

    private readonly PositionJson _json;
    private readonly PositionQueue _mqtt;
    private readonly List<Position> _positions = [];
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _publishing;
    private ImmutableArray<PositionQueue> _streams = [];

    public PositionOutlets(Site site, string? zone, IBroker broker)
    {
        (Tags, _json) = (new TagBook(site), new PositionJson(zone));
        _mqtt = new PositionQueue(MqttCapacity, _ => true, Unpublished);
        _publishing = PublishAsync(broker, _stop.Token);
    }

    public TagBook Tags { get; }

    public int Streams => _streams.Length;

    public Tally Published { get; } = new();

    /// <summary>Positions for which the broker was too slow, or out of reach.</summary>
    public Tally Unpublished { get; } = new();

    public Tally DroppedFromStreams { get; } = new();

    /// <summary>For the engine's thread alone.</summary>
    public void Send(List<Fix> fixes, bool simulated)
    {
        foreach (var fix in fixes)
        {
            _positions.Add(Tags.Add(fix, simulated, _json));
        }

        foreach (var queue in _streams)
        {
            queue.Offer(_positions);
        }

        _mqtt.Offer(_positions);
        _positions.Clear();
    }

    /// <returns>Null if there are too many.</returns>
    public PositionQueue? OpenStream(Predicate<TagIdentity> wants)
    {
        var queue = new PositionQueue(StreamCapacity, wants, DroppedFromStreams);
        bool added = ImmutableInterlocked.Update(ref _streams, open => open.Length < MostStreams ? open.Add(queue) : open);
        return added ? queue : null;
    }

    public void CloseStream(PositionQueue queue) => ImmutableInterlocked.Update(ref _streams, open => open.Remove(queue));

    public async ValueTask DisposeAsync()
    {
        _mqtt.Complete();
        _stop.CancelAfter(TimeToDrain);
        await _publishing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
        _json.Dispose();
    }

    private async Task PublishAsync(IBroker broker, CancellationToken stop)
    {
        await foreach (var (tag, json) in _mqtt.Reader.ReadAllAsync(stop))
        {
            (await broker.TryPublishAsync(tag.Topic, json, stop) ? Published : Unpublished).Add();
        }
    }
}
