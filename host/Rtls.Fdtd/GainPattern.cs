using Rtls.Rf;
using Rtls.Rf.Radiation;

namespace Rtls.Fdtd;

/// <summary>The far field at one frequency. Gain is realized gain in both polarizations, so mismatch counts as loss.</summary>
public sealed class GainPattern
{
    private readonly Pattern _pattern;

    internal GainPattern(Pattern pattern) => _pattern = pattern;

    /// <summary>As it was asked for.</summary>
    public double FrequencyHz => _pattern.FrequencyHz;

    /// <summary>The highest gain in any direction.</summary>
    public double PeakGainDbi => _pattern.PeakGainDbi;

    /// <summary>Radiated over offered power, from 0 to 1.</summary>
    public double TotalEfficiency => _pattern.TotalEfficiency;

    /// <summary>Radiated over radiated and dissipated power, from 0 to 1. The copper has no loss.</summary>
    public double RadiationEfficiency => _pattern.RadiationEfficiency;

    /// <summary>
    /// The gain towards a vector of any length, with x and y as on the board and z out of the top copper. It is interpolated
    /// between directions that lie 5 degrees apart or closer.
    /// </summary>
    /// <exception cref="ArgumentException">The vector is zero, or not finite.</exception>
    public double GainDbi(double x, double y, double z)
    {
        double across = double.Hypot(x, z);
        if (double.Hypot(across, y) is not (> 0 and < double.PositiveInfinity))
        {
            throw new ArgumentException("The direction must be finite, and not zero.");
        }

        var sphere = _pattern.Sphere;
        double polar = Math.Atan2(across, y) / sphere.StepRad, azimuth = Math.Atan2(x, z) / sphere.StepRad;
        int ring = Math.Min((int)polar, sphere.PolarSteps - 1), step = (int)Math.Floor(azimuth);
        return Physics.PowerDb(double.Lerp(OnRing(ring), OnRing(ring + 1), polar - ring));

        double OnRing(int r) => double.Lerp(Power(r, step), Power(r, step + 1), azimuth - step);
        double Power(int r, int s) => _pattern.Field[sphere.Direction(r, s)].Power;
    }
}
