using System.Numerics;
using Rtls.Antennas.Goals;
using Rtls.Rf.Boards;
using Rtls.Rf.Networks;

namespace Rtls.Antennas.Tuning;

/// <summary>
/// How the S-parameters' magnitudes change with one tolerance: by slope z + bend z^2, for z standard deviations. Phases are
/// held. Near a resonance they turn fast, and a straight step along that turn would pass for a rise in magnitude.
/// </summary>
/// <param name="Slope">Each change points along the nominal S-parameter.</param>
/// <param name="Bend">Null to first order.</param>
internal sealed record Scatter(Network Slope, Network? Bend = null)
{
    public static Scatter FromDerivative(Network nominal, Network derivative, double deviation) =>
        new(Along(nominal, (f, to, from) =>
            deviation * (derivative.S[f][to, from] * Complex.Conjugate(Unit(nominal.S[f][to, from]))).Real));

    /// <summary>The parabola through three runs, carried over to a nominal result that may be of another mesh.</summary>
    /// <param name="deviations">How far the low and the high run lie from the middle one.</param>
    public static Scatter FromRuns(Network nominal, Network low, Network middle, Network high, double deviations)
    {
        Network Weighted(double ofLow, double ofMiddle, double ofHigh, double divisor) => Along(nominal, (f, to, from) =>
            ((ofLow * low.S[f][to, from].Magnitude) + (ofMiddle * middle.S[f][to, from].Magnitude)
                + (ofHigh * high.S[f][to, from].Magnitude)) / divisor);

        return new Scatter(Weighted(-1, 0, 1, 2 * deviations), Weighted(1, -2, 1, 2 * deviations * deviations));
    }

    public Outcome Apply(Outcome outcome, double deviations) => Bend is null
        ? outcome.Moved(Slope, deviations)
        : outcome.Moved(Slope, deviations).Moved(Bend, deviations * deviations);

    private static Complex Unit(Complex value) => Complex.FromPolarCoordinates(1, value.Phase);

    private static Network Along(Network nominal, Func<int, int, int, double> change)
    {
        Complex[,] Matrix(Complex[,] s, int f)
        {
            var changes = new Complex[nominal.Ports, nominal.Ports];
            for (int n = 0; n < changes.Length; n++)
            {
                var (to, from) = Math.DivRem(n, nominal.Ports);
                changes[to, from] = change(f, to, from) * Unit(s[to, from]);
            }

            return changes;
        }

        return new Network(nominal.FrequenciesHz, [.. nominal.S.Select(Matrix)], Feed.Ohms);
    }
}
