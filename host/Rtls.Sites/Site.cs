using Rtls.Files;
using Rtls.Positioning;
using Rtls.Rf.Radiation;

namespace Rtls.Sites;

/// <summary>An installation. The origin is a corner of the room's floor, and z is up.</summary>
/// <param name="Id">Stands in MQTT topics, so it is limited to lower-case letters, digits and hyphens.</param>
internal sealed record Site(
    string Id,
    UwbChannel Channel,
    Vec3 RoomM,
    double TagHeightM,
    IReadOnlyList<SiteAnchor> Anchors,
    IReadOnlyList<SiteTag> Tags,
    IReadOnlyList<SitePoint> Points)
{
    public const int FewestAnchors = 3;

    public SiteWifi? Wifi { get; init; }

    public SiteBroker? Broker { get; init; }

    public SiteService Service { get; init; } = new();

    public IReadOnlyList<SiteZone> Zones { get; init; } = [];

    /// <summary>Read only by what solves, so that a site opens before its calibration has been made.</summary>
    public string? CalibrationPath { get; init; }

    /// <summary>Null for the firmware's default.</summary>
    public int? SyncPeriodMs { get; init; }

    /// <summary>Everything that runs the firmware: the anchors, then the tags.</summary>
    public IEnumerable<SiteNode> Nodes => Anchors.Concat<SiteNode>(Tags);

    /// <summary>The anchors as the engine knows them: by name.</summary>
    public IReadOnlyList<Anchor> SurveyedAnchors() => [.. Anchors.Select(anchor => new Anchor(anchor.Name, anchor.Position))];

    /// <summary>The broker as a program on the service's computer reaches it, be it embedded or outside.</summary>
    /// <param name="port">In place of the site's.</param>
    public SiteBroker BrokerFromHere(int? port = null)
    {
        var broker = Broker ?? new SiteBroker("localhost", SiteBroker.PlainPort, null, null, null);
        broker = broker with { Port = port ?? broker.Port };
        if (broker.IsOutside)
        {
            return broker;
        }

        broker = broker with { Host = Service.LocalAddress.ToString(), CertifiedHost = broker.Host };
        return Service.AsksForLogins ? broker : broker with { User = null, Password = null };
    }

    public SiteZone ZoneNamed(string name) => Zones.FirstOrDefault(zone => zone.Name == name) ?? throw new InputException(
        $"The site has no zone '{Spelling.Excerpt(name)}'.",
        Zones.Count == 0 ? "Add [[zone]] tables." : Spelling.Suggest(name, Zones.Select(zone => zone.Name)));
}

/// <summary>An anchor or a tag.</summary>
internal abstract record SiteNode(string Name, ulong Address)
{
    /// <summary>Its own profile or else the site's. Null if the file names neither.</summary>
    public BoardProfile? Board { get; init; }

    /// <summary>Null if the board has not been calibrated.</summary>
    public int? AntennaDelayTicks { get; init; }

    /// <summary>With a password of its own, it logs in to the broker under its address.</summary>
    public Secret? Password { get; init; }
}

/// <param name="Position">Of the antenna.</param>
internal sealed record SiteAnchor(string Name, ulong Address, Vec3 Position, Orientation Orientation, bool IsMaster)
    : SiteNode(Name, Address)
{
    /// <summary>It sends the syncs while it hears no master.</summary>
    public bool IsStandby { get; init; }
}

internal sealed record SiteTag(string Name, ulong Address) : SiteNode(Name, Address)
{
    /// <summary>Most tags do not, which spares their batteries, and leaves no password on a thing that gets lost.</summary>
    public bool UsesWifi { get; init; }

    /// <summary>Null for the firmware's default.</summary>
    public int? BlinkPeriodMs { get; init; }
}

/// <summary>A surveyed place where a campaign puts the tags.</summary>
internal sealed record SitePoint(string Name, Vec3 Position);
