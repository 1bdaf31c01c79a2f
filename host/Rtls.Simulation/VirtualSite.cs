using Rtls.Campaigns.Sites;
using Rtls.Firmware.Hardware;
using Rtls.Firmware.Roles;
using Rtls.Firmware.Wire;
using Rtls.Rf.Radiation;

namespace Rtls.Simulation;

/// <summary>A message that an anchor's firmware has handed to its MQTT client.</summary>
internal sealed record Publication(double TimeS, SiteAnchor Anchor, string Topic, byte[] Payload);

/// <summary>A site's anchors and tags, each running the real firmware, in virtual time and on one thread.</summary>
internal sealed class VirtualSite
{
    public const int BlinkPeriodMs = 100;
    public const int SyncPeriodMs = 200;

    private readonly VirtualTime _time = new();
    private readonly Dictionary<SiteTag, VirtualRadio> _tags = [];
    private readonly List<Publication> _published = [];
    private readonly CalibratedAntenna _tagAntenna;
    private readonly Air _air;

    /// <summary>The tags begin out of the room.</summary>
    public VirtualSite(Site site, DirectionTable anchorAntenna, DirectionTable tagAntenna, Random random)
    {
        _air = new Air(site.Channel.CentreHz);
        _tagAntenna = new CalibratedAntenna(tagAntenna);
        var antenna = new CalibratedAntenna(anchorAntenna);
        foreach (var anchor in site.Anchors)
        {
            AddAnchor(site.Id, anchor, antenna, random.Fork());
        }

        foreach (var tag in site.Tags)
        {
            var board = new VirtualBoard(_time, _air, random.Fork());
            _tags.Add(tag, board.Radio);
            board.Boot(new Tag(tag.Address, new Cadence(BlinkPeriodMs, random.Fork()), board.Radio, board));
        }
    }

    public AirCounts Counts => _air.Counts;

    public void Place(SiteTag tag, SitePoint point, Orientation orientation) =>
        _tags[tag].Mount = new Mount(_tagAntenna, point.Position, orientation);

    public void Remove(SiteTag tag) => _tags[tag].Mount = null;

    /// <returns>What the anchors published meanwhile, in order of time.</returns>
    public IReadOnlyList<Publication> RunUntil(double endS)
    {
        _published.Clear();
        _time.RunUntil(endS);
        return [.. _published];
    }

    private void AddAnchor(string siteId, SiteAnchor anchor, CalibratedAntenna antenna, Random random)
    {
        var board = new VirtualBoard(_time, _air, random.Fork());
        board.Radio.Mount = new Mount(antenna, anchor.Position, anchor.Orientation);
        _air.Listeners.Add(board.Radio);

        string topic = Topics.Reports(siteId, Topics.Id(anchor.Address));
        var reporter = new Reporter(topic, bootId: (uint)random.Next(), new Outbox(this, anchor));
        var role = new Anchor(reporter, board.Radio, board);
        var syncs = new Cadence(SyncPeriodMs, random);
        board.Boot(anchor.IsMaster ? new Master(anchor.Address, syncs, role, board.Radio, board) : role);
    }

    private sealed class Outbox(VirtualSite site, SiteAnchor anchor) : IPublisher
    {
        public bool TryPublish(string topic, byte[] payload, int length)
        {
            site._published.Add(new Publication(site._time.NowS, anchor, topic, payload[..length]));
            return true;
        }
    }
}
