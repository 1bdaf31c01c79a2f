using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Networks;
using static System.FormattableString;

namespace Rtls.Fdtd.Checks;

/// <summary>No board gives back more power than it gets, so no singular value of its S-matrix exceeds 1.</summary>
internal static class Passivity
{
    /// <summary>
    /// An excess within the run's tolerance is what stopping leaves, and is scaled away, since other programs refuse an active
    /// network. A larger one is a fault of the model, so it stays in sight and gets a warning.
    /// </summary>
    public static (Network Network, string? Warning) Enforce(Network network, double tolerance)
    {
        double[] gains = [.. network.S.Select(LargestGain)];
        int worst = Array.IndexOf(gains, gains.Max());
        if (gains[worst] > 1 + tolerance)
        {
            string excess = Invariant($"{Physics.AmplitudeDb(gains[worst]):F2} dB");
            return (network, $"At {Frequency.Format(network.FrequenciesHz[worst])} the ports give back {excess} more than they "
                + $"get, so the S-parameters are at least that far off. {PowerBalance.Remedy}");
        }

        Complex[][,] scaled = [.. network.S.Zip(gains, (s, gain) => gain > 1 ? (Dense(s) / gain).ToArray() : s)];
        return (new Network(network.FrequenciesHz, scaled, Feed.Ohms), null);
    }

    private static double LargestGain(Complex[,] s) => s.Length == 1 ? s[0, 0].Magnitude : Dense(s).L2Norm();

    private static Matrix<Complex> Dense(Complex[,] s) => Matrix<Complex>.Build.DenseOfArray(s);
}
