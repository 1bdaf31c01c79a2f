using System.Buffers;
using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Protocol;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using Rtls.Positioning;
using Rtls.Provisioning.Remote;
using Rtls.Rf.Radiation;
using Rtls.Server;
using Rtls.Simulation;
using Rtls.Sites;
using Rtls.Tests.Sites;

namespace Rtls.Tests.Server;

/// <summary>The paper's room with both kinds of chip, each anchor on its own TCP connection to the embedded broker.</summary>
internal sealed class LiveSite : IAsyncDisposable
{
    public static readonly Site Room = SiteFileTests.PaperRoom;
    public static readonly SiteAnchor Master = Room.Anchors.Single(anchor => anchor.IsMaster);
    public static readonly SiteAnchor[] Others = [.. Room.Anchors.Where(anchor => !anchor.IsMaster)];

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly Dictionary<ulong, TcpMqtt> _links = [];
    private readonly ConcurrentDictionary<string, Status> _statuses = [];
    private readonly PositioningEngine _engine;
    private EmbeddedBroker _broker;
    private BrokerLink _subscription;
    private IMqttClient _operator;

    private LiveSite(SiteAnchor[] standbys)
    {
        var room = Room with { Anchors = [.. Room.Anchors.Select(one => one with { IsStandby = standbys.Contains(one) })] };
        World = new VirtualSite(room, DirectionTable.Isotropic, DirectionTable.Isotropic, new Random(1), config =>
        {
            config.Chip = config.Address % 2 == 0 ? Chip.Dw3000 : Chip.Dw1000;
            config.AntennaDelayTicks = config.Chip.TypicalAntennaDelayTicks;
            config.IndicatorPin = 2;
            return config.Role == Role.Tag ? null : _links[config.Address] = new TcpMqtt(() => _broker?.EndPoint);
        });
        _engine = new PositioningEngine(
            Room.SurveyedAnchors(), new EngineOptions { HeightM = Room.TagHeightM, Tracking = false }, Fixes.Add);
        Ingest = new Ingest(Room, reception =>
        {
            Receptions.Add(reception);
            _engine.Push(reception);
        });
        foreach (var tag in Room.Tags)
        {
            World.Place(tag, Room.Points[0], default);
        }
    }

    public VirtualSite World { get; }

    public Ingest Ingest { get; }

    public List<VirtualBoard> Boards => [.. Room.Nodes.Select(node => World[node.Address])];

    public List<Reception> Receptions { get; } = [];

    public List<Fix> Fixes { get; } = [];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public VirtualBoard this[SiteAnchor anchor] => World[anchor.Address];

    public static async Task<LiveSite> StartAsync(params SiteAnchor[] standbys)
    {
        var site = new LiveSite(standbys);
        await site.StartBrokerAsync();
        await site.RunAsync(3);
        return site;
    }

    public TcpMqtt Link(SiteAnchor anchor) => _links[anchor.Address];

    public async Task StartBrokerAsync()
    {
        _broker = await Loopback.StartBrokerAsync();
        _subscription = await _broker.SubscribeAsync(Topics.Reports(Room.Id, "+"));
        _operator = new MqttClientFactory().CreateMqttClient();
        _operator.ApplicationMessageReceivedAsync += received =>
        {
            _statuses[received.ApplicationMessage.Topic] = Status.Parse(received.ApplicationMessage.Payload.ToArray());
            return Task.CompletedTask;
        };
        await _operator.OpenAsync(_broker.EndPoint, "operator", Cancellation);
        await _operator.SubscribeAsync(Topics.Status(Room.Id, "+"), cancellationToken: Cancellation);
    }

    public async Task StopBrokerAsync()
    {
        await _broker.DisposeAsync();
        _broker = null;
        _subscription.Dispose();
        _operator.Dispose();
        await Wait.Until(() => _links.Values.All(link => !link.IsConnected));
        _statuses.Clear();
    }

    public async Task RunAsync(double seconds)
    {
        // Reports are stamped on arrival to the nearest step.
        const double StepS = 0.02;
        for (int step = 0; step < seconds / StepS; step++)
        {
            await Task.Run(() => World.RunUntil(World.NowS + StepS), Cancellation);
            while (Ingest.Counts.Reports < _links.Values.Sum(link => link.Reports))
            {
                Ingest.Accept((await _subscription.ReceiveAsync(Patience, Cancellation)).Value, World.NowS);
            }
        }
    }

    /// <summary>Waits for the broker to pass on a status that the board has published already.</summary>
    public async Task<Status> StatusAsync(SiteAnchor anchor, Func<Status, bool> wanted)
    {
        string topic = Topics.Status(Room.Id, Topics.Id(anchor.Address));
        await Wait.Until(() => _statuses.TryGetValue(topic, out var status) && wanted(status));
        return _statuses[topic];
    }

    public async Task CommandAsync(SiteAnchor anchor, byte[] payload, bool retain = false)
    {
        int before = Link(anchor).Commands;
        string topic = Topics.Command(Room.Id, Topics.Id(anchor.Address));
        await _operator.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain, Cancellation);
        await Wait.Until(() => Link(anchor).Commands > before);
        await RunAsync(0.3);
    }

    public async ValueTask DisposeAsync()
    {
        await StopBrokerAsync();
        foreach (var link in _links.Values)
        {
            link.Dispose();
        }
    }
}
