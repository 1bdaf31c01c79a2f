using Rtls.Positioning;
using Rtls.Rf.Radiation;

namespace Rtls.Campaigns.Sites;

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
    /// <summary>The anchors as the engine knows them: by name.</summary>
    public IReadOnlyList<Anchor> SurveyedAnchors() => [.. Anchors.Select(anchor => new Anchor(anchor.Name, anchor.Position))];
}

/// <param name="Position">Of the antenna.</param>
internal sealed record SiteAnchor(string Name, ulong Address, Vec3 Position, Orientation Orientation, bool IsMaster);

internal sealed record SiteTag(string Name, ulong Address);

/// <summary>A surveyed place where a campaign puts the tags.</summary>
internal sealed record SitePoint(string Name, Vec3 Position);
