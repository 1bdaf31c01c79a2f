using System.Numerics;
using Rtls.Rf;

namespace Rtls.Fdtd.Analysis;

/// <summary>
/// The clock of a run. Fields hold nothing above the pulse's reach, so sampling them every few dozen steps loses nothing
/// in the band. Times are distances of light travel.
/// </summary>
internal sealed class Timing
{
    // The pulse reaches at least up to where the board is this share of a wavelength, which any mesh resolves.
    private const double SmallShare = 1.0 / 40;

    /// <param name="crossingMm">The time that a wave in the substrate takes along the board's longer side.</param>
    public Timing(FrequencyBand band, FrequencyBand designBand, double stepLightMm, double crossingMm)
    {
        (LowestPerMm, HighestPerMm) = (Physics.WavenumberPerMm(band.LowHz), Physics.WavenumberPerMm(band.HighHz));

        // A sweep that starts near zero should not drag the centre down with it.
        CentrePerMm = Physics.WavenumberPerMm(Math.Sqrt(Math.Max(designBand.LowHz, designBand.HighHz / 4) * designBand.HighHz));

        // A pulse made for a band far below the board's resonances would take millions of steps.
        DrivenPerMm = Math.Max(HighestPerMm, 2 * Math.PI * SmallShare / crossingMm);
        Pulse = new Pulse(LowestPerMm, DrivenPerMm);
        StepMm = stepLightMm;
        StepsPerSample = Math.Max(1, (int)(2 * Math.PI / (Pulse.ReachPerMm + HighestPerMm) / stepLightMm));
    }

    public double LowestPerMm { get; }

    public double HighestPerMm { get; }

    /// <summary>The top of the band that the pulse is made for.</summary>
    public double DrivenPerMm { get; }

    /// <summary>Where the substrate has exactly its stated permittivity and loss tangent.</summary>
    public double CentrePerMm { get; }

    public Pulse Pulse { get; }

    public double StepMm { get; }

    public int StepsPerSample { get; }

    public double SampleMm => StepsPerSample * StepMm;

    /// <summary>The samples taken before the source has fallen silent.</summary>
    public int DrivenSamples => (int)Math.Ceiling(Pulse.DurationMm / SampleMm);

    /// <summary>The sample from which the source is too faint to matter to the ring-down.</summary>
    public int QuietSample => (int)(0.85 * DrivenSamples);

    /// <summary>Turns the spectrum of a magnetic sample, which is half a step old, to the electric one's time.</summary>
    public Complex MagneticShift(double wavenumberPerMm) => Complex.FromPolarCoordinates(1, wavenumberPerMm * StepMm / 2);
}
