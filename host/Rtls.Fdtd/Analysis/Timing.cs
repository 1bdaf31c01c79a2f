using System.Numerics;
using Rtls.Rf;

namespace Rtls.Fdtd.Analysis;

/// <summary>
/// The clock of a run. Fields hold nothing above the pulse's reach, so sampling them every few dozen steps loses nothing
/// in the band. Times are distances of light travel.
/// </summary>
internal sealed class Timing
{
    public Timing(FrequencyBand band, FrequencyBand designBand, double stepLightMm)
    {
        (LowestPerMm, HighestPerMm) = (Physics.WavenumberPerMm(band.LowHz), Physics.WavenumberPerMm(band.HighHz));

        // A sweep that starts near zero should not drag the centre down with it.
        CentrePerMm = Physics.WavenumberPerMm(Math.Sqrt(Math.Max(designBand.LowHz, designBand.HighHz / 4) * designBand.HighHz));
        Pulse = new Pulse(LowestPerMm, HighestPerMm);
        StepMm = stepLightMm;
        StepsPerSample = Math.Max(1, (int)(2 * Math.PI / (Pulse.ReachPerMm + HighestPerMm) / stepLightMm));
    }

    public double LowestPerMm { get; }

    public double HighestPerMm { get; }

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
