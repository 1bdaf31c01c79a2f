using System.Numerics;
using Rtls.Rf;

namespace Rtls.Antennas.Fitting;

/// <summary>Interpolates values that are given at evenly spaced frequencies, several to a frequency.</summary>
/// <param name="Points">At least twelve.</param>
internal sealed record EvenSweep(FrequencyBand Band, int Points)
{
    // Lagrange's polynomial through so many neighbours.
    private const int Neighbours = 6;

    public double[] Hz => Band.Sweep(Points);

    /// <summary>Every second frequency, of an odd count.</summary>
    public EvenSweep Halved => this with { Points = (Points + 1) / 2 };

    public Complex[] At(Complex[] values, double[] hz)
    {
        int size = values.Length / Points;
        var found = new Complex[hz.Length * size];
        for (int n = 0; n < hz.Length; n++)
        {
            double place = (hz[n] - Band.LowHz) / (Band.HighHz - Band.LowHz) * (Points - 1);
            int first = Math.Clamp((int)place + 1 - (Neighbours / 2), 0, Points - Neighbours);
            for (int node = first; node < first + Neighbours; node++)
            {
                double weight = 1;
                for (int other = first; other < first + Neighbours; other++)
                {
                    weight *= other == node ? 1 : (place - other) / (node - other);
                }

                for (int entry = 0; entry < size; entry++)
                {
                    found[(n * size) + entry] += weight * values[(node * size) + entry];
                }
            }
        }

        return found;
    }

    /// <summary>The largest error of these values if only those at another sweep's frequencies were known.</summary>
    public double ErrorFrom(EvenSweep sparser, Complex[] values) =>
        sparser.At(At(values, sparser.Hz), Hz).Zip(values, (found, value) => (found - value).Magnitude).Max();
}
