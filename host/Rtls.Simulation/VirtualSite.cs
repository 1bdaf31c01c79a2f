using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;
using Rtls.Rf.Radiation;
using Rtls.Server;
using Rtls.Sites;

namespace Rtls.Simulation;

/// <summary>A site's anchors and tags, each running the whole firmware on a modelled chip, in virtual time.</summary>
internal sealed class VirtualSite
{
    private readonly VirtualTime _time = new();
    private readonly Dictionary<ulong, VirtualBoard> _boards = [];
    private readonly List<Publication> _published = [];
    private readonly CalibratedAntenna _tagAntenna;
    private readonly Air _air;

    public VirtualSite(
        Site site, DirectionTable anchorAntenna, DirectionTable tagAntenna, Random random,
        Func<Config, IMqttConnection?>? provision = null)
        : this(site, new Equipment(anchorAntenna, tagAntenna), null, random, provision)
    {
    }

    /// <summary>The tags begin out of the room.</summary>
    /// <param name="provision">May change a board's configuration, and give it a connection in place of the outbox.</param>
    public VirtualSite(
        Site site, Equipment equipment, Echoes? echoes, Random random, Func<Config, IMqttConnection?>? provision = null)
    {
        _air = new Air(site.Channel.CentreHz, echoes);
        _tagAntenna = new CalibratedAntenna(equipment.OnTags);
        foreach (var anchor in site.Anchors)
        {
            var frontEnd = Add(anchor).Chip.FrontEnd;
            frontEnd.Mount = new Mount(new(equipment.OnAnchor(anchor.Name)), anchor.Position, anchor.Orientation);
            _air.Listeners.Add(frontEnd);
        }

        foreach (var tag in site.Tags)
        {
            Add(tag);
        }

        VirtualBoard Add(SiteNode node)
        {
            var config = Configure(site, node);
            var mqtt = provision?.Invoke(config) ?? new Outbox(_time, node.Address, _published.Add);
            var board = _boards[node.Address] = new VirtualBoard(_time, _air, config, mqtt, random.Fork());
            _time.At(0, board.PowerOn);
            return board;
        }
    }

    public AirCounts Counts => _air.Counts;

    public double NowS => _time.NowS;

    public VirtualBoard this[ulong address] => _boards[address];

    public void Place(SiteTag tag, SitePoint point, Orientation orientation) =>
        this[tag.Address].Chip.FrontEnd.Mount = new Mount(_tagAntenna, point.Position, orientation);

    public void Remove(SiteTag tag) => this[tag.Address].Chip.FrontEnd.Mount = null;

    /// <returns>What the boards put in their outboxes meanwhile, in order of time.</returns>
    public IReadOnlyList<Publication> RunUntil(double endS)
    {
        _published.Clear();
        _time.RunUntil(endS);
        return [.. _published];
    }

    /// <summary>Runs on likewise, and leaves out the statuses: retained on a broker, they would pass for real boards'.</summary>
    public IEnumerable<Publication> ReportsUntil(double endS) => RunUntil(endS).Where(publication => !publication.Retain);

    private static Config Configure(Site site, SiteNode node)
    {
        var chip = node.Board?.Chip ?? ChipTable.All.First(known => known.HasChannel(site.Channel.Number));

        // The modelled chips have the typical antenna delay, whatever a real board's calibration says.
        var config = site.Behaviour(node with { AntennaDelayTicks = null }, chip);
        (config.Site, config.Address, config.BrokerHost) = (site.Id, node.Address, node is SiteTag ? "" : "localhost");
        return config;
    }
}
