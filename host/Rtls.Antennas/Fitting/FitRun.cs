using System.Numerics;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Rtls.Antennas.Fitting;

/// <summary>One run of the solver. Each array holds the measured ports' matrices, by frequency and then by row.</summary>
/// <param name="X">The unknowns that it was run with. Only the materials count.</param>
/// <param name="Slopes">In a fit's steps, for the materials and the dispersion as <see cref="Unknowns"/> orders them.</param>
internal sealed record FitRun(Vector X, Complex[] S, Complex[][] Slopes, IReadOnlyList<string> Warnings)
{
    /// <summary>At other materials and another dispersion, to first order.</summary>
    public Complex[] At(Vector x)
    {
        var moved = (Complex[])S.Clone();
        foreach (var (unknown, slope) in Slopes.Index())
        {
            double change = x[unknown] - (unknown == Unknowns.Dispersion ? 0 : X[unknown]);
            for (int n = 0; n < moved.Length && change != 0; n++)
            {
                moved[n] += change * slope[n];
            }
        }

        return moved;
    }

    /// <summary>From a sweep's frequencies to others.</summary>
    public FitRun Resampled(EvenSweep sweep, double[] hz) =>
        this with { S = sweep.At(S, hz), Slopes = [.. Slopes.Select(slope => sweep.At(slope, hz))] };
}
