using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Sites;

namespace Rtls.Campaigns.Plans;

/// <param name="Antenna">The name of the type that is mounted on it.</param>
internal sealed record MountedAnchor(
    string Name, ulong Address, Vec3 Position, Orientation Orientation, bool IsMaster, string Antenna)
{
    public static MountedAnchor Of(SiteAnchor anchor, string antenna) =>
        new(anchor.Name, anchor.Address, anchor.Position, anchor.Orientation, anchor.IsMaster, antenna);
}

/// <summary>One tag at one point: the step of a campaign.</summary>
/// <param name="Repeat">From 1.</param>
internal readonly record struct Stand(string Point, string Tag, int Repeat);

/// <summary>What is measured, where and with what. A stored campaign keeps it, and so needs neither plan nor site file.</summary>
/// <param name="DurationS">Of each stand.</param>
/// <param name="CalibrationId">Tells calibrations apart. Null if the fixes are solved with none.</param>
internal sealed record CampaignSetup(
    string SiteId, UwbChannel Channel, Vec3 RoomM, double TagHeightM, IReadOnlyList<MountedAnchor> Anchors,
    IReadOnlyList<SitePoint> Points, IReadOnlyList<string> Tags, int Repeats, double DurationS, string? CalibrationId = null)
{
    private const double BeyondWallsM = 1;

    /// <summary>Each repeat is a round of its own, so that repeats differ in time and in how the tag was put down.</summary>
    public IEnumerable<Stand> Stands =>
        from repeat in Enumerable.Range(1, Repeats)
        from point in Points
        from tag in Tags
        select new Stand(point.Name, tag, repeat);

    public IEnumerable<string> Antennas => Anchors.Select(anchor => anchor.Antenna).Distinct();

    public Vec3 PositionOf(Stand stand) => Points.First(point => point.Name == stand.Point).Position;

    public bool IsFarOutside(FloorPoint place) =>
        Math.Abs(place.X - (RoomM.X / 2)) > (RoomM.X / 2) + BeyondWallsM
        || Math.Abs(place.Y - (RoomM.Y / 2)) > (RoomM.Y / 2) + BeyondWallsM;

    public IReadOnlyList<Anchor> SurveyedAnchors() => [.. Anchors.Select(anchor => new Anchor(anchor.Name, anchor.Position))];
}
