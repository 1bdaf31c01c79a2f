using MathNet.Numerics.LinearAlgebra;

namespace Rtls.Antennas.Designs;

/// <summary>
/// A cubic spline through equally spaced knots, sampled at fixed places. MathNet has neither periodic nor not-a-knot ends.
/// </summary>
internal sealed class KnotSpline
{
    public const int SamplesPerInterval = 8;

    /// <summary>The share of the knots' r.m.s. value below which samples are eased away from zero.</summary>
    private const double FloorShare = 0.02;

    /// <summary>Row i gives the second derivative at knot i from the knots' values.</summary>
    private readonly double[][] _curvature;
    private readonly int _samples;

    /// <param name="count">At least 3 for a closed curve, and 2 for an open one.</param>
    public KnotSpline(int count, bool closed)
    {
        _samples = closed ? count * SamplesPerInterval : ((count - 1) * SamplesPerInterval) + 1;
        var left = Matrix<double>.Build.DenseIdentity(count);
        var right = Matrix<double>.Build.Dense(count, count);
        for (int i = closed ? 0 : 1; i < (closed ? count : count - 1); i++)
        {
            int before = (i + count - 1) % count, after = (i + 1) % count;
            (left[i, before], left[i, i], left[i, after]) = (1, 4, 1);
            (right[i, before], right[i, i], right[i, after]) = (6, -12, 6);
        }

        if (!closed && count == 3)
        {
            // One parabola.
            left[0, 1] = left[2, 1] = -1;
        }
        else if (!closed && count > 3)
        {
            // Not-a-knot: one cubic spans the two intervals at each end.
            left[0, 1] = left[count - 1, count - 2] = -2;
            left[0, 2] = left[count - 1, count - 3] = 1;
        }

        _curvature = left.Solve(right).ToRowArrays();
    }

    /// <summary>The samples, kept above zero so that an overshoot between knots cannot make a shape cross itself.</summary>
    public double[] SamplePositive(double[] knots)
    {
        double floor = FloorShare * Math.Sqrt(knots.Average(knot => knot * knot));
        double[] curvature = [.. _curvature.Select(row => row.Select((weight, j) => weight * knots[j]).Sum())];
        var samples = new double[_samples];
        for (int s = 0; s < samples.Length; s++)
        {
            int i = s / SamplesPerInterval, next = (i + 1) % knots.Length;
            double t = (double)(s % SamplesPerInterval) / SamplesPerInterval, u = 1 - t;
            double sag = t * u * (((1 + u) * curvature[i]) + ((1 + t) * curvature[next])) / 6;
            double value = (u * knots[i]) + (t * knots[next]) - sag;

            // The hyperbola joins with the same slope, where a clamp would put a kink in the Jacobian.
            samples[s] = value >= floor ? value : floor * floor / ((2 * floor) - value);
        }

        return samples;
    }
}
