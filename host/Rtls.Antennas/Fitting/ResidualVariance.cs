using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Rtls.Antennas.Fitting;

/// <summary>
/// How much one residual of a trace may count. What the model lacks leaves residuals that are alike at neighbouring
/// frequencies, or that turn steadily as an echo does, and those must not each count as fresh evidence.
/// </summary>
internal static class ResidualVariance
{
    // The solver's own error in an S-parameter. A closer fit than this proves nothing more.
    private const double LeastMisfit = 0.003;

    // A smooth error, such as the solver's, has about so many independent values over a sweep.
    private const int IndependentValues = 20;

    // Averaging the spectra of so many parts of the sweep keeps the chance peaks of plain noise to about twice its level.
    private const int Segments = 6;

    /// <summary>If the solver's own error were all that is left.</summary>
    public static double Least(int points) => OfSmooth(LeastMisfit, points);

    public static double OfSmooth(double misfit, int points) => misfit * misfit * points / IndependentValues;

    /// <summary>That of white noise which is as strong, at every delay, as the residuals are at their strongest.</summary>
    public static double Of(Complex[] residuals, bool hasPhase)
    {
        int length = (residuals.Length + Segments - 1) / Segments;
        var power = new double[BitOperations.RoundUpToPowerOf2((uint)(2 * length))];
        foreach (var segment in residuals.Chunk(length))
        {
            var echoes = new Complex[power.Length];
            segment.CopyTo(echoes, 0);
            Fourier.Forward(echoes, FourierOptions.NoScaling);
            for (int n = 0; n < power.Length; n++)
            {
                power[n] += Math.Pow(echoes[n].Magnitude, 2);
            }
        }

        return (power.Max() / residuals.Length / (hasPhase ? 2 : 1)) + Least(residuals.Length);
    }
}
