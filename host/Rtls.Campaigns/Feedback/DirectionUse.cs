using Rtls.Campaigns.Plans;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Sites.Calibrations;

namespace Rtls.Campaigns.Feedback;

/// <summary>A direction from a board, on a grid of 15 degrees, in the angles of <see cref="Sphere"/>.</summary>
internal readonly record struct GridDirection(int PolarDeg, int AzimuthDeg)
{
    public const int StepDeg = 15;

    public static IEnumerable<GridDirection> All =>
        from polar in Enumerable.Range(0, (180 / StepDeg) + 1)
        from azimuth in Enumerable.Range(1 - (180 / StepDeg), 360 / StepDeg)
        where polar * StepDeg % 180 != 0 || azimuth == 0
        select new GridDirection(polar * StepDeg, azimuth * StepDeg);

    public Vec3 Vector => AntennaDelays.Towards(double.DegreesToRadians(PolarDeg), double.DegreesToRadians(AzimuthDeg));

    public static GridDirection Nearest(Vec3 onBoard)
    {
        static int Rounded(double rad) => StepDeg * (int)Math.Round(double.RadiansToDegrees(rad) / StepDeg);
        int polarDeg = Rounded(Math.Atan2(double.Hypot(onBoard.X, onBoard.Z), onBoard.Y));
        int azimuthDeg = polarDeg % 180 == 0 ? 0 : Rounded(Math.Atan2(onBoard.X, onBoard.Z));
        return new GridDirection(polarDeg, azimuthDeg == -180 ? 180 : azimuthDeg);
    }

    public double DegreesFrom(Vec3 other) => double.RadiansToDegrees(Math.Atan2(Vector.Cross(other).Length, Vector.Dot(other)));
}

/// <summary>How much a site depends on each direction of its anchors' antennas.</summary>
internal static class DirectionUse
{
    private const int CellsAlongASide = 16;

    /// <summary>In a hall, farther anchors are out of range.</summary>
    private const int NearestAnchors = 8;

    /// <summary>Keeps corners outside the anchors, where no antenna would help, from setting the weights.</summary>
    private const double MostLeverage = 2;

    /// <summary>Places spread evenly over the floor, at the tags' height.</summary>
    public static IEnumerable<Vec3> Floor(CampaignSetup setup) =>
        from x in Enumerable.Range(0, CellsAlongASide)
        from y in Enumerable.Range(0, CellsAlongASide)
        select new Vec3(
            (x + 0.5) / CellsAlongASide * setup.RoomM.X, (y + 0.5) / CellsAlongASide * setup.RoomM.Y, setup.TagHeightM);

    public static MountedAnchor[] InRange(CampaignSetup setup, Vec3 place) =>
        [.. setup.Anchors.OrderBy(anchor => anchor.Position.DistanceTo(place)).Take(NearestAnchors)];

    /// <summary>Whose syncs an anchor's clock follows. Null for a master.</summary>
    public static MountedAnchor? MasterOf(CampaignSetup setup, MountedAnchor anchor) =>
        anchor.IsMaster ? null : setup.Anchors.Where(a => a.IsMaster).MinBy(a => a.Position.DistanceTo(anchor.Position));

    /// <summary>Each direction's share of the position error's variance, if every direction had an independent delay.</summary>
    /// <param name="withSyncs">A delay on a sync's way shifts an anchor's clock, and so every blink that it hears.</param>
    public static Dictionary<GridDirection, double> Shares(CampaignSetup setup, string antenna, bool withSyncs)
    {
        Dictionary<GridDirection, double> weights = [];
        void Add(MountedAnchor anchor, Vec3 other, double weight)
        {
            if (anchor.Antenna == antenna)
            {
                var direction = GridDirection.Nearest(anchor.Orientation.ToBoard(other - anchor.Position));
                weights[direction] = weights.GetValueOrDefault(direction) + weight;
            }
        }

        foreach (var place in Floor(setup))
        {
            var anchors = InRange(setup, place);
            foreach (var (anchor, move) in anchors.Zip(Leverage.At(place, [.. anchors.Select(a => a.Position)])))
            {
                double weight = Math.Pow(Math.Min(move.Length, MostLeverage), 2) + 1e-9;
                Add(anchor, place, weight);
                if (withSyncs && MasterOf(setup, anchor) is { } master)
                {
                    Add(anchor, master.Position, weight);
                    Add(master, anchor.Position, weight);
                }
            }
        }

        double total = weights.Values.Sum();
        return weights.ToDictionary(entry => entry.Key, entry => entry.Value / total);
    }
}
