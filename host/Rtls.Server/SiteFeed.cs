using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Rtls.Firmware.Wire;
using Rtls.Positioning;
using Rtls.Server.Mqtt;
using Rtls.Sites;

namespace Rtls.Server;

internal sealed record FeedOptions
{
    /// <summary>
    /// Work beside a running <c>rtls serve</c>: join its broker instead of starting one, and leave it its own login.
    /// </summary>
    public bool Join { get; init; }

    /// <summary>In place of the site's. Zero lets the system choose one for a broker that is started here.</summary>
    public int? MqttPort { get; init; }

    /// <summary>Listen to this zone's anchors alone.</summary>
    public SiteZone? Zone { get; init; }
}

/// <param name="TimeS">When it was handed over, in Unix time like the receptions' own.</param>
/// <param name="Receptions">Empty in a tick. The list is used again by the next batch.</param>
/// <param name="Simulated">Real and simulated receptions never share a batch. When this changes, so do all the clocks.</param>
internal readonly record struct FeedBatch(double TimeS, IReadOnlyList<Reception> Receptions, bool Simulated);

/// <summary>A site's receptions as they come, from its embedded or its outside broker, for one thread to read.</summary>
internal sealed class SiteFeed : IAsyncDisposable
{
    private const long MostWaitingBytes = 32 << 20;
    private const int BytesBesidePayload = 256;
    private const int FullBatch = 2048;

    // Looking now and then costs far less than being woken for each of thousands of reports a second.
    private const int PollMs = 20;
    private const int PollsInTick = 5;

    private readonly ConcurrentQueue<(BrokerMessage Message, double TimeS)> _waiting = new();
    private readonly Tally _waitingBytes = new();
    private readonly List<Reception> _batch = [];

    private SiteFeed(Site site, SiteZone? zone) =>
        Ingest = new Ingest(site with { Anchors = zone?.Anchors ?? site.Anchors }, _batch.Add);

    public static double NowS => (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds;

    public IBroker Broker { get; private set; } = null!;

    public BrokerCounts Counts { get; } = new();

    /// <summary>For its counts and the anchors' health.</summary>
    public Ingest Ingest { get; }

    /// <summary>Returns when reports can arrive. A broker that is lost later is sought again: see its Problem.</summary>
    public static async Task<SiteFeed> OpenAsync(Site site, FeedOptions options, CancellationToken cancellation)
    {
        var feed = new SiteFeed(site, options.Zone);
        var ids = options.Zone?.Anchors.Select(anchor => Topics.Id(anchor.Address)) ?? ["+"];
        string[] filters = [.. ids.SelectMany(id => SiteTopics.FromAnchor(site.Id, id))];
        var broker = site.BrokerFromHere(options.MqttPort);
        if (broker.IsOutside && !options.Join && (options.Zone?.Login ?? site.Service.Login) is { } own)
        {
            broker = broker with { User = own.User, Password = own.Password };
        }

        feed.Broker = broker.IsOutside || options.Join
            ? await JoinedBroker.OpenAsync(broker, filters, feed.Enqueue, feed.Counts, cancellation)
            : await feed.HostAsync(site, broker.Port, filters);
        return feed;
    }

    /// <summary>Waits for receptions, or gives a tick after a tenth of a second without any, and at once if cancelled.</summary>
    public FeedBatch Next(CancellationToken cancellation)
    {
        _batch.Clear();
        Drain();
        for (int poll = 0; _batch.Count == 0 && poll < PollsInTick && !cancellation.WaitHandle.WaitOne(PollMs); poll++)
        {
            Drain();
        }

        return new FeedBatch(NowS, _batch, Ingest.IsSimulated);
    }

    public ValueTask DisposeAsync() => Broker.DisposeAsync();

    private async Task<IBroker> HostAsync(Site site, int port, string[] filters)
    {
        var exact = filters.Where(filter => !filter.Contains('+')).ToHashSet();
        string[] wild = [.. filters.Except(exact)];
        try
        {
            return await EmbeddedBroker.StartAsync(site, port, Sift, Counts);
        }
        catch (SocketException e)
        {
            throw Listening.Failure(
                "The MQTT broker", new IPEndPoint(site.Service.Listen, port), e,
                "Give another --mqtt-port, or --join if that program is the site's broker.");
        }

        void Sift(BrokerMessage message)
        {
            if (exact.Contains(message.Topic) || wild.Any(filter => Matches(message.Topic, filter)))
            {
                Enqueue(message);
            }
        }
    }

    private static bool Matches(string topic, string filter) =>
        MQTTnet.MqttTopicFilterComparer.Compare(topic, filter) == MQTTnet.MqttTopicFilterCompareResult.IsMatch;

    private static int Weight(BrokerMessage message) => message.Payload.Length + 2 * message.Topic.Length + BytesBesidePayload;

    private void Enqueue(BrokerMessage message)
    {
        if (_waitingBytes.Value > MostWaitingBytes)
        {
            Counts.Overflowed.Add();
            return;
        }

        _waitingBytes.Add(Weight(message));
        _waiting.Enqueue((message, NowS));
    }

    private void Drain()
    {
        // Counting messages too keeps the ticks coming through a flood of useless ones.
        for (int n = 0; n < FullBatch && _batch.Count < FullBatch && _waiting.TryDequeue(out var next); n++)
        {
            _waitingBytes.Add(-Weight(next.Message));
            var (earlier, wasSimulated) = (_batch.Count, Ingest.IsSimulated);
            Ingest.Accept(next.Message, next.TimeS);
            if (Ingest.IsSimulated != wasSimulated)
            {
                _batch.RemoveRange(0, earlier);
            }
        }
    }
}
