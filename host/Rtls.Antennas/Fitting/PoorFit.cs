using System.Numerics;
using static System.FormattableString;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Rtls.Antennas.Fitting;

/// <summary>Judges whether a fit describes the board that was measured.</summary>
internal static class PoorFit
{
    // Beyond this, the model lacks something that the board has. Of an error at random, 1 / sqrt 2 shows in the magnitude.
    private const double MostMisfit = 0.1;

    // A trace that varies little, as with one narrow dip, can be missed altogether within that misfit.
    private const double MostShareOfVariation = 0.5;

    // A material that lies further than this from the design's stands in for something else.
    private const double MostSpreads = 3;

    /// <summary>Why the fit is poor, as the end of a sentence; null if it is not.</summary>
    public static string? Fault(Measurement measurement, Complex[][] model, Unknowns unknowns, Vector x)
    {
        foreach (var (trace, seen) in measurement.Traces.Zip(model))
        {
            double most = trace.HasPhase ? MostMisfit : MostMisfit / Math.Sqrt(2);
            if (!(trace.RmsMisfit(seen) <= most))
            {
                return Invariant($"{trace.Name} is missed by {trace.RmsMisfit(seen):F3} RMS, and {most:F2} is the limit");
            }
        }

        Complex[][] flat = [.. measurement.Traces.Select(trace => Array.ConvertAll(trace.Values, _ => trace.Mean))];
        if (measurement.RmsMisfit(model) > MostShareOfVariation * measurement.RmsMisfit(flat))
        {
            return "the model follows the measurement little better than a constant does";
        }

        var departure = unknowns.Departure(x).SubVector(0, Unknowns.Materials);
        return departure.AbsoluteMaximum() > MostSpreads
            ? $"{unknowns.Names[departure.AbsoluteMaximumIndex()]} lies too far from the design's to be believed"
            : null;
    }
}
