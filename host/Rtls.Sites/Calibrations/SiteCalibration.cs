using Rtls.Files;
using Rtls.Positioning;
using Rtls.Positioning.Clocks;
using Rtls.Rf.Radiation;

namespace Rtls.Sites.Calibrations;

/// <summary>What a calibration file holds. It repeats how the anchors are turned, and so needs no site file.</summary>
/// <param name="Antennas">Each type's delay against direction, in the board's frame.</param>
internal sealed record SiteCalibration(
    IReadOnlyList<CalibratedAnchor> Anchors, IReadOnlyDictionary<string, DirectionTable> Antennas, PowerCurve? Power,
    bool Simulated)
{
    public Calibration ForEngine() =>
        new() { Anchors = Anchors.ToDictionary(anchor => anchor.Name, DelayOf), PowerBiasM = Power is null ? null : Power.At };

    /// <summary>Signs that it belongs to another site.</summary>
    public IEnumerable<string> Warnings(IReadOnlyList<Anchor> surveyed)
    {
        if (Simulated)
        {
            yield return "The calibration was made from simulated data.";
        }

        var lacking = surveyed.Select(anchor => anchor.Id).Except(Anchors.Select(anchor => anchor.Name)).ToList();
        if (lacking.Count > 0 && Anchors.Count > 0)
        {
            yield return $"The calibration has no delay for {lacking.Count} of the {surveyed.Count} anchors, "
                + $"such as '{Spelling.Excerpt(lacking[0])}'.";
        }
    }

    private AnchorDelay DelayOf(CalibratedAnchor anchor)
    {
        if (anchor.Antenna is null)
        {
            return new AnchorDelay(anchor.DelayM);
        }

        var table = Antennas[anchor.Antenna];
        return new AnchorDelay(anchor.DelayM) { TowardsM = ray => table.DelayM(anchor.Orientation.ToBoard(ray)) };
    }
}

/// <param name="Antenna">The type whose pattern applies on top of the delay, if any.</param>
internal sealed record CalibratedAnchor(string Name, double DelayM, string? Antenna = null, Orientation Orientation = default);

/// <summary>A path's bias against its power: straight between the knots, and level beyond them.</summary>
/// <param name="PowersDbm">Rising.</param>
internal sealed record PowerCurve(double[] PowersDbm, double[] BiasesM)
{
    public double At(double powerDbm)
    {
        var (below, share) = Locate(PowersDbm, powerDbm);
        return double.Lerp(BiasesM[below], BiasesM[below + 1], share);
    }

    /// <summary>The knot below a power, and how far the power lies towards the next.</summary>
    public static (int Below, double Share) Locate(double[] knotsDbm, double powerDbm)
    {
        int found = Array.BinarySearch(knotsDbm, powerDbm);
        int below = Math.Clamp(found < 0 ? ~found - 1 : found, 0, knotsDbm.Length - 2);
        return (below, Math.Clamp((powerDbm - knotsDbm[below]) / (knotsDbm[below + 1] - knotsDbm[below]), 0, 1));
    }
}

internal static class AntennaDelays
{
    public const double MetresPerPs = Ticks.SpeedMPerS * 1e-12;

    /// <summary>The unit vector in a board's frame that has the angles of <see cref="Sphere"/>.</summary>
    public static Vec3 Towards(double polarRad, double azimuthRad) =>
        new(Math.Sin(polarRad) * Math.Sin(azimuthRad), Math.Cos(polarRad), Math.Sin(polarRad) * Math.Cos(azimuthRad));

    /// <summary>The path length that an antenna's delay stands for, towards a vector in its board's frame.</summary>
    public static double DelayM(this DirectionTable table, Vec3 onBoard) =>
        table.Towards(onBoard.X, onBoard.Y, onBoard.Z).DelayPs * MetresPerPs;
}
