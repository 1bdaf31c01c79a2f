using System.Numerics;

namespace Rtls.Fdtd.Analysis;

/// <summary>What one run left: port voltages and probed fields in time. Spectra are for one volt of source.</summary>
/// <param name="Fields">For each sample, the value of each probe.</param>
/// <param name="Unsettled">If the run was cut short, how far its S-parameters were still moving.</param>
internal sealed record Recording(
    Timing Timing, Transform Transform, IReadOnlyList<List<double>> Voltages, IReadOnlyList<float[]> Fields, double? Unsettled)
{
    public int Steps => Transform.Samples * Timing.StepsPerSample;

    /// <summary>One column of the S-matrix.</summary>
    public Complex[] Scattering(double wavenumberPerMm, int drivenPort)
    {
        var weights = Transform.Weights(wavenumberPerMm);

        // The port's resistor sees the mean of two steps' voltages.
        double mean = Math.Cos(wavenumberPerMm * Timing.StepMm / 2);
        return [.. Voltages.Select((volts, port) => (2 * mean * Transform.Apply(weights, volts)) - (port == drivenPort ? 1 : 0))];
    }

    /// <summary>The spectra of the first so many probes. Magnetic ones still need <see cref="Timing.MagneticShift"/>.</summary>
    public void FillSpectra(double wavenumberPerMm, ComplexArray spectra)
    {
        spectra.Clear();
        foreach (var (weight, sample) in Transform.Weights(wavenumberPerMm).Zip(Fields))
        {
            spectra.Add(weight, sample.AsSpan(0, spectra.Real.Length));
        }
    }
}
