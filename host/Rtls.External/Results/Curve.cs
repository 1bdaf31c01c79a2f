using System.Numerics;
using Rtls.Rf;

namespace Rtls.External.Results;

/// <summary>One quantity's values from one run, as the journal keeps them.</summary>
/// <param name="Hz">Never falling; null where no goal asks for frequencies.</param>
/// <param name="Im">Null for a real quantity.</param>
internal sealed record Curve(double[] Re, double[]? Im = null, double[]? Hz = null)
{
    // A sweep's ends are often a band's ends, written with fewer digits.
    private const double Rounding = 1e-6;

    public static Curve Of(IReadOnlyList<Complex> values) =>
        new([.. values.Select(v => v.Real)], [.. values.Select(v => v.Imaginary)]);

    public static bool Coincide(double aHz, double bHz) => Math.Abs(aHz - bHz) <= Rounding * bHz;

    public bool Covers(FrequencyBand band) =>
        (Hz![0] <= band.LowHz || Coincide(Hz[0], band.LowHz)) && (Hz[^1] >= band.HighHz || Coincide(Hz[^1], band.HighHz));

    /// <summary>The least part that still spans a band.</summary>
    public Curve Around(FrequencyBand band)
    {
        int first = Math.Max(0, Array.FindLastIndex(Hz!, hz => hz <= band.LowHz));
        int end = Array.FindIndex(Hz!, hz => hz >= band.HighHz) is >= 0 and var last ? last + 1 : Hz!.Length;

        // A sweep in segments repeats a frequency, which may be all of the band.
        first = Math.Min(first, end - 1);
        return new Curve(Re[first..end], Im?[first..end], Hz![first..end]);
    }

    /// <summary>The two samples that a frequency lies between; null if it has one of its own.</summary>
    public FrequencyBand? GapAround(double hz) =>
        Hz!.Any(sample => Coincide(sample, hz)) ? null : FrequencyBand.Around(Around(new FrequencyBand(hz, hz)).Hz!);

    /// <summary>Interpolates along a straight line between the two nearest values.</summary>
    public Complex At(double hz)
    {
        int found = Array.BinarySearch(Hz!, Math.Clamp(hz, Hz![0], Hz[^1])), above = ~found;
        return found >= 0
            ? Value(found)
            : Value(above - 1) + ((Value(above) - Value(above - 1)) * ((hz - Hz[above - 1]) / (Hz[above] - Hz[above - 1])));
    }

    private Complex Value(int i) => new(Re[i], Im?[i] ?? 0);
}
