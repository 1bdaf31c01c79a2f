using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace Rtls.Fdtd.Analysis;

/// <summary>
/// Once the source is silent, every field is a sum of the same few decaying modes, and so obeys one linear recurrence.
/// Fitting it to the watched voltages continues all recorded signals to infinity.
/// </summary>
internal static class RingDown
{
    private const int LeastOrder = 4;
    private const int MostOrder = 48;
    private const int MostRows = 100;

    // With so many signals, a few rows of each suffice, and most of the samples can go to the recurrence's length.
    private const double OrderShare = 0.75;

    // Picks the smallest of the recurrences that fit, whose spare modes all decay. Its size is that of rounding noise.
    private const double Ridge = 1e-10;

    /// <summary>The recurrence's coefficients, nearest sample first; none while there is too little to go on.</summary>
    public static double[] Predictor(List<double>[] signals, int from, int samples)
    {
        int order = Math.Min(MostOrder, (int)(OrderShare * (samples - from)));
        if (order < LeastOrder)
        {
            return [];
        }

        int firstRow = Math.Max(from + order, samples - MostRows);
        var products = Matrix<double>.Build.Dense(order + 1, order + 1, LaggedProducts(signals, firstRow, samples, order));
        var normal = products.SubMatrix(1, order, 1, order);
        normal += Matrix<double>.Build.DenseIdentity(order) * ((Ridge * normal.Trace() / order) + 1e-14);
        double[] predictor = [.. normal.Cholesky().Solve(products.Column(0, 1, order))];
        return Decays(predictor) ? predictor : [];
    }

    // The sum over signals and rows n of x[n - a] x[n - b]. Along a diagonal, only the ends of the sum change.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] LaggedProducts(List<double>[] signals, int firstRow, int endRow, int order)
    {
        var products = new double[(order + 1) * (order + 1)];
        foreach (var x in signals)
        {
            for (int lag = 0; lag <= order; lag++)
            {
                double sum = 0;
                for (int n = firstRow; n < endRow; n++)
                {
                    sum += x[n] * x[n - lag];
                }

                for (int a = 0, b = lag; b <= order; a++, b++)
                {
                    sum += a == 0 ? 0 : (x[firstRow - a] * x[firstRow - b]) - (x[endRow - a] * x[endRow - b]);
                    products[(b * (order + 1)) + a] = products[(a * (order + 1)) + b] += sum;
                }
            }
        }

        return products;
    }

    // The Schur-Cohn test: all modes decay if every reflection coefficient is smaller than 1.
    private static bool Decays(double[] predictor)
    {
        while (predictor.Length > 0 && Math.Abs(predictor[^1]) < 1)
        {
            double[] p = predictor;
            predictor = [.. p[..^1].Select((value, m) => (value + (p[^1] * p[p.Length - 2 - m])) / (1 - (p[^1] * p[^1])))];
        }

        return predictor.Length == 0;
    }
}
