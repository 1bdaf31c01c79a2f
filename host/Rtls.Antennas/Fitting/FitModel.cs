using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Rtls.Antennas.Fitting;

/// <summary>Joins a run and the launches into what the analyser would see, and compares that with what it saw.</summary>
internal sealed class FitModel(Measurement measurement, Unknowns unknowns)
{
    private const int MostLaunchSteps = 20;

    // For differences, in each unknown's own unit. What they pass through is smooth and in double precision.
    private const double Nudge = 1e-6;

    // A gain in the cost, which is in squared deviations, that is not worth another step.
    private const double LeastGain = 0.01;

    /// <summary>Each measured trace, for these S-parameters at the board's ports.</summary>
    /// <param name="shiftPs">Moves the strays of one port's launch.</param>
    public Complex[][] Seen(Complex[] s, Vector x, int shiftedPort = 0, double shiftPs = 0)
    {
        var (ports, hz) = (unknowns.Ports, measurement.Hz);
        var (seen, size) = ((Complex[])s.Clone(), ports * ports);
        for (int port = 0; port < ports; port++)
        {
            var launch = unknowns.LaunchAt(x, port) with { ShiftPs = port == shiftedPort ? shiftPs : 0 };
            for (int n = 0; n < hz.Length; n++)
            {
                launch.Attach(seen.AsSpan(n * size, size), ports, port, hz[n]);
            }
        }

        return [.. measurement.Traces.Select(trace => trace.From(seen, ports))];
    }

    /// <summary>The measurement less the model, in deviations.</summary>
    public Vector Residual(Complex[][] seen, double[] variances)
    {
        int points = measurement.Hz.Length;
        var stacked = new double[2 * points * seen.Length];
        foreach (var (t, trace) in measurement.Traces.Index())
        {
            var (misses, weight) = (trace.Misses(seen[t]), 1 / Math.Sqrt(variances[t]));
            for (int n = 0, at = 2 * points * t; n < points; n++, at += 2)
            {
                (stacked[at], stacked[at + 1]) = (weight * misses[n].Real, weight * misses[n].Imaginary);
            }
        }

        return Vector.Build.Dense(stacked);
    }

    public double[] Alike(double variance) => [.. measurement.Traces.Select(_ => variance)];

    public double Cost(FitRun run, Vector x, double[] variances) =>
        Math.Pow(Residual(Seen(run.At(x), x), variances).L2Norm(), 2) + Math.Pow(unknowns.Departure(x).L2Norm(), 2);

    public double[] Variances(FitRun run, Vector x) =>
    [
        .. measurement.Traces.Zip(Seen(run.At(x), x), (trace, seen) => ResidualVariance.Of(trace.Misses(seen), trace.HasPhase)),
    ];

    /// <summary>With all but the materials fitted, which needs no further run. The variances follow the residuals.</summary>
    public FitPoint Fit(FitRun run)
    {
        var x = Refit(run, run.X, Variances(run, run.X), Unknowns.Materials, MostLaunchSteps);
        x = Refit(run, x, Variances(run, x), Unknowns.Materials, MostLaunchSteps);
        return Linearize(run, x, Variances(run, x), held: 0);
    }

    /// <summary>Fits the unknowns to one run, but for the first so many.</summary>
    public Vector Refit(FitRun run, Vector x, double[] variances, int held, int mostSteps)
    {
        double cost = Cost(run, x, variances);
        for (int step = 0; step < mostSteps; step++)
        {
            var (point, before) = (Linearize(run, x, variances, held), cost);
            foreach (double damping in (ReadOnlySpan<double>)[0, 0.001, 0.03, 1, 30])
            {
                var next = point.Stepped(damping);
                next.SetSubVector(0, held, x.SubVector(0, held));
                if (Cost(run, next, variances) is var nextCost && nextCost < cost)
                {
                    (x, cost) = (next, nextCost);
                    break;
                }
            }

            if (before - cost < LeastGain)
            {
                break;
            }
        }

        return x;
    }

    /// <summary>The model's derivative, in the point's deviations, for a derivative of the board's S-parameters.</summary>
    public Vector Slope(FitPoint point, Complex[] slope) => SlopeTo(
        point, Seen([.. point.Run.At(point.X).Zip(slope, (s, change) => s + (Nudge * change))], point.X));

    /// <summary>Likewise for the place of a launch's strays, in picoseconds.</summary>
    public Vector PerShiftPs(FitPoint point, int port) => SlopeTo(point, Seen(point.Run.At(point.X), point.X, port, Nudge));

    private Vector SlopeTo(FitPoint point, Complex[][] nudged) => (point.Residual - Residual(nudged, point.Variances)) / Nudge;

    // The columns of the held unknowns are left at zero.
    private FitPoint Linearize(FitRun run, Vector x, double[] variances, int held)
    {
        var s = run.At(x);
        var residual = Residual(Seen(s, x), variances);
        var jacobian = Matrix<double>.Build.Dense(residual.Count, unknowns.Count);
        for (int n = held; n < unknowns.Count; n++)
        {
            var moved = x.Clone();
            moved[n] += Nudge;
            var seen = Seen(n <= Unknowns.Dispersion ? run.At(moved) : s, moved);
            jacobian.SetColumn(n, (residual - Residual(seen, variances)) * (unknowns.Spread[n] / Nudge));
        }

        return new FitPoint(unknowns, run, x, variances, residual, jacobian);
    }
}
