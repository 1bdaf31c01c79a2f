using System.Numerics;

namespace Rtls.Fdtd.Analysis;

/// <summary>The source: a Gaussian pulse that covers a band. Times are distances of light travel.</summary>
internal sealed class Pulse
{
    // The envelope is cut this many deviations from its peak, at 1e-5.
    private const double Deviations = 4.8;

    // The spectrum at the band's edges lies this many deviations out, 17 dB down.
    private const double EdgeDeviations = 2;

    private readonly double _centrePerMm;
    private readonly double _spreadPerMm;

    public Pulse(double lowestPerMm, double highestPerMm)
    {
        // A narrow band would make the pulse longer than the ringing that it is meant to show.
        _centrePerMm = (lowestPerMm + highestPerMm) / 2;
        _spreadPerMm = Math.Max((highestPerMm - lowestPerMm) / 2, 0.4 * _centrePerMm) / EdgeDeviations;
    }

    public double DurationMm => 2 * Deviations / _spreadPerMm;

    /// <summary>The wavenumber above which the pulse holds nothing.</summary>
    public double ReachPerMm => _centrePerMm + (Deviations * _spreadPerMm);

    public double VoltsAt(double timeMm)
    {
        double fromPeakMm = timeMm - (DurationMm / 2);
        return timeMm > DurationMm ? 0 : Math.Cos(_centrePerMm * fromPeakMm) * Bell(fromPeakMm * _spreadPerMm);
    }

    /// <summary>The Fourier transform of <see cref="VoltsAt"/>.</summary>
    public Complex Spectrum(double wavenumberPerMm) => Complex.FromPolarCoordinates(
        Math.Sqrt(Math.PI / 2) / _spreadPerMm
            * (Bell((wavenumberPerMm - _centrePerMm) / _spreadPerMm) + Bell((wavenumberPerMm + _centrePerMm) / _spreadPerMm)),
        -wavenumberPerMm * DurationMm / 2);

    private static double Bell(double deviations) => Math.Exp(-deviations * deviations / 2);
}
