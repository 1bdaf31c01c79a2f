using System.Numerics;
using Rtls.Fdtd;
using Rtls.Optimization;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Rtls.Antennas.Fitting;

/// <param name="Point">The best run on the asked mesh, from which <paramref name="X"/> lies at most a small step away.</param>
/// <param name="Settled">False if a simplex ran out of simulations before it had shrunk.</param>
internal sealed record FitOptimum(Vector X, FitPoint Point, FitPoint OnOtherMesh, bool Settled = true);

/// <summary>Goes from a guess to the best fit. It converges on the coarse mesh, and then corrects on the asked one.</summary>
internal sealed class FitSearch(
    Measurement measurement, Unknowns unknowns, FitSolver solver, Action<int, double>? progress, CancellationToken cancellation)
{
    private const int MostCoarseRuns = 8;
    private const int MostAskedRuns = 3;

    // A step of less than this many statistical deviations is taken on trust, with no run to confirm it.
    private const double TrustedDeviations = 0.5;

    // So is one that changes no S-parameter by more than this: the second order is about half its square.
    // Runs on the coarse mesh are cheap, and it is held to less.
    private const double TrustedChange = 0.15;
    private const double TrustedCoarseChange = 0.03;

    // A simplex stays within this many spreads of what is expected.
    private const double Reach = 2;

    private readonly FitModel _model = new(measurement, unknowns);

    public FitOptimum ByJacobian(Vector start, Fidelity fidelity)
    {
        var coarse = Descend(start, Fidelity.Coarse, MostCoarseRuns, TrustedCoarseChange);
        if (fidelity == Fidelity.Coarse)
        {
            return new FitOptimum(coarse.X, coarse.Point, Evaluate(coarse.X, OtherThan(fidelity)));
        }

        var asked = Descend(coarse.X, fidelity, MostAskedRuns, TrustedChange);
        return new FitOptimum(asked.X, asked.Point, coarse.Point);
    }

    /// <summary>The mesh that the asked one is compared with: the cheapest other.</summary>
    public static Fidelity OtherThan(Fidelity fidelity) => fidelity == Fidelity.Coarse ? Fidelity.Normal : Fidelity.Coarse;

    private static bool IsTrusted(FitPoint point, Vector x, double mostChange) =>
        point.DeviationsTo(x) < TrustedDeviations || point.LargestChangeTo(x) < mostChange;

    private (Vector X, FitPoint Point) Descend(Vector start, Fidelity fidelity, int mostRuns, double trustedChange)
    {
        var point = Evaluate(start, fidelity);
        double damping = 0;
        for (int run = 1; run < mostRuns && !IsTrusted(point, point.Stepped(damping), trustedChange); run++)
        {
            var trial = Evaluate(point.Stepped(damping), fidelity);
            double Cost(FitPoint p) => _model.Cost(p.Run, p.X, point.Variances);
            (point, damping) = Cost(trial) < Cost(point) ? (trial, damping / 10) : (point, Math.Max(damping * 10, 0.01));
        }

        return (IsTrusted(point, point.Stepped(damping), TrustedChange) ? point.Stepped(damping) : point.X, point);
    }

    /// <summary>Only the last runs take derivatives, for the uncertainties.</summary>
    public FitOptimum BySimplex(Vector start, Fidelity fidelity, string method)
    {
        var options = new OptimizerOptions { Method = method, MaxSimulations = 150, InitialRadius = 0.05, Tolerance = 0.003 };
        var found = Search(start, Fidelity.Coarse, options);
        if (fidelity != Fidelity.Coarse)
        {
            found = Search(found.X, fidelity, options with { MaxSimulations = 60, InitialRadius = 0.02 });
        }

        var point = Evaluate(found.X, fidelity);
        return new FitOptimum(point.X, point, Evaluate(point.X, OtherThan(fidelity)), found.Settled);
    }

    private (Vector X, bool Settled) Search(Vector start, Fidelity fidelity, OptimizerOptions options)
    {
        var low = Unknowns.Bounded(unknowns.Expected - (Reach * unknowns.Spread));
        var high = Unknowns.Bounded(unknowns.Expected + (Reach * unknowns.Spread));
        int points = measurement.Hz.Length;
        Vector Misses(Complex[] s, Vector x) => Vector.Build.Dense([
            .. _model.Residual(_model.Seen(s, x), _model.Alike(1)),
            .. Math.Sqrt(ResidualVariance.Least(points)) * unknowns.Departure(x)]);
        Complex[] Simulate(Vector x) => solver.Plain(x, fidelity);
        void Show(SimulationRecord run) => progress?.Invoke(
            solver.Simulations, (run.Score?.Objective ?? double.NaN) / Math.Sqrt(points * measurement.Traces.Count));

        return new MaterialSimplex(start, Simulate, Misses).Search(
            [.. Enumerable.Range(0, Unknowns.Materials).Select(n => new Parameter(unknowns.Names[n]!, low[n], high[n]))],
            options with { Progress = Show },
            cancellation);
    }

    private FitPoint Evaluate(Vector x, Fidelity fidelity)
    {
        var point = _model.Fit(solver.WithSlopes(x, fidelity));
        progress?.Invoke(solver.Simulations, measurement.RmsMisfit(_model.Seen(point.Run.At(point.X), point.X)));
        return point;
    }
}
