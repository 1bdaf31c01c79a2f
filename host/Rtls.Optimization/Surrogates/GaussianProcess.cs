using MathNet.Numerics.LinearAlgebra;
using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <param name="Length">Over which a response changes its character, in the unit cube.</param>
/// <param name="Noise">The standard deviation of the noise, over that of the response.</param>
internal readonly record struct Smoothness(double Length, double Noise)
{
    // How far one refit may move. Chosen, not derived, like the bounds below.
    private const double LengthFactor = 1.3;
    private const double NoiseFactor = 3;

    private const double LongestLength = 4;
    private const double MostNoise = 0.5;

    // The likelihood is level far below the true noise, so small moves would never find it. One neighbour leaps at least here.
    private const double LeapNoise = 0.01;

    // Less would leave the covariance singular in double precision.
    private const double LeastNoise = 1e-6;

    public IEnumerable<Smoothness> Neighbours => new Smoothness[]
    {
        new(Length * LengthFactor, Noise),
        new(Length / LengthFactor, Noise),
        new(Length, Noise * NoiseFactor),
        new(Length, Noise / NoiseFactor),
        new(Length, Math.Max(Noise * NoiseFactor * NoiseFactor, LeapNoise)),
    }.Where(next => next is { Length: < LongestLength, Noise: >= LeastNoise and < MostNoise });
}

/// <summary>
/// Kriging of many outputs with one covariance: a Gaussian bell, a plane and noise. One factorization serves them all.
/// The mean, deviation and likelihood are algorithm 2.1 of Rasmussen and Williams, "Gaussian Processes for Machine Learning"
/// (2006).
/// </summary>
internal sealed class GaussianProcess
{
    // With few designs, a shorter length would be taken to explain what is really noise. Chosen, not derived.
    private const double UsualShortestLength = 0.4;

    private readonly double[][] _points;
    private readonly double[][] _values;
    private readonly double[][] _factor;
    private readonly double[][] _whitened;
    private readonly double[] _variances;
    private readonly double _sharpness;
    private double[][]? _weights;

    /// <param name="values">For each point, its outputs. Far from all points they are expected to be zero.</param>
    public GaussianProcess(double[][] points, double[][] values, Smoothness smoothness)
    {
        (_points, _values, Smoothness, _sharpness) = (points, values, smoothness, Math.Pow(smoothness.Length, -2));
        var covariance = Matrix<double>.Build.Dense(points.Length, points.Length);
        for (int i = 0; i < points.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariance[i, j] = covariance[j, i] = Covariance(points[i], points[j]);
            }

            covariance[i, i] *= 1 + (smoothness.Noise * smoothness.Noise / 2);
        }

        _factor = covariance.Cholesky().Factor.ToRowArrays();
        _whitened = Whiten(values);
        _variances = new double[values[0].Length];
        foreach (double[] row in _whitened)
        {
            for (int k = 0; k < row.Length; k++)
            {
                _variances[k] += row[k] * row[k] / points.Length;
            }
        }
    }

    public Smoothness Smoothness { get; }

    /// <summary>Minus the log-likelihood of an output, each with the variance that suits it best, but for a constant.</summary>
    private double Misfit => _factor.Select((row, i) => Math.Log(row[i])).Sum()
        + (_points.Length * _variances.Where(variance => variance > 0).Select(v => Math.Log(v)).DefaultIfEmpty().Average() / 2);

    private double[][] Weights => _weights ??= SolveForWeights();

    /// <summary>The likeliest of this process and those that are a little smoother, rougher, noisier or cleaner.</summary>
    public GaussianProcess Refit(double shortestLength = UsualShortestLength) =>
        Smoothness.Neighbours.Where(next => next.Length > shortestLength)
            .Select(next => new GaussianProcess(_points, _values, next)).Prepend(this).MinBy(fit => fit.Misfit)!;

    public double[] Mean(double[] x) => Combine(i => Covariance(x, _points[i]));

    /// <summary>For each coordinate, the derivatives of the outputs' means.</summary>
    public double[][] Slopes(double[] x)
    {
        double[] bells = [.. _points.Select(point => Bell(x, point))];
        return [.. x.Select((xd, d) => Combine(i => _sharpness * (((_points[i][d] - xd) * bells[i]) + _points[i][d])))];
    }

    /// <summary>The second derivatives of a weighted sum of the outputs' means.</summary>
    public Matrix<double> Hessian(double[] x, double[] outputWeights)
    {
        double[][] rows = [.. x.Select(_ => new double[x.Length])];
        foreach (var (i, point) in _points.Index())
        {
            double height = _sharpness * Dot(Weights[i], outputWeights) * Bell(x, point);
            double[] offset = Difference(x, point);
            for (int d = 0; d < x.Length; d++)
            {
                AddScaled(rows[d], height * _sharpness * offset[d], offset);
                rows[d][d] -= height;
            }
        }

        return Matrix<double>.Build.DenseOfRowArrays(rows);
    }

    /// <summary>The standard deviation of each output about its mean.</summary>
    public double[] Deviations(double[] x)
    {
        double[] known = new double[_points.Length];
        for (int i = 0; i < known.Length; i++)
        {
            known[i] = (Covariance(x, _points[i]) - Dot(known.AsSpan(0, i), _factor[i])) / _factor[i][i];
        }

        double unknown = Math.Max(0, Covariance(x, x) - Dot(known, known));
        return [.. _variances.Select(variance => Math.Sqrt(variance * unknown))];
    }

    private double Covariance(double[] a, double[] b) => Bell(a, b) + 1 + (_sharpness * Dot(a, b));

    private double Bell(double[] a, double[] b) => Math.Exp(-_sharpness * SquaredDistance(a, b) / 2);

    private double[] Combine(Func<int, double> share)
    {
        double[] sum = new double[_variances.Length];
        for (int i = 0; i < _points.Length; i++)
        {
            AddScaled(sum, share(i), Weights[i]);
        }

        return sum;
    }

    // Substitution by whole rows, so that all outputs go through the vector unit together.
    private double[][] Whiten(double[][] values)
    {
        double[][] rows = new double[values.Length][];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = Scaled(1 / _factor[i][i], values[i]);
            for (int j = 0; j < i; j++)
            {
                AddScaled(rows[i], -_factor[i][j] / _factor[i][i], rows[j]);
            }
        }

        return rows;
    }

    private double[][] SolveForWeights()
    {
        double[][] rows = new double[_whitened.Length][];
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            rows[i] = Scaled(1 / _factor[i][i], _whitened[i]);
            for (int j = i + 1; j < rows.Length; j++)
            {
                AddScaled(rows[i], -_factor[j][i] / _factor[i][i], rows[j]);
            }
        }

        return rows;
    }
}
