using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Interpolation;
using Rtls.Rf;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Rtls.Antennas.Fitting;

/// <param name="Unknowns">With short or long launches, as the measurement needs.</param>
/// <param name="Rivals">The RMS distance from <paramref name="X"/> of all local optima, each weighed by its likelihood.</param>
internal sealed record FitGuess(Unknowns Unknowns, Vector X, Vector Rivals, double RmsMisfit);

/// <summary>
/// A first guess for the fit, from one run. A wrong permittivity mostly stretches the frequency axis, and a delay turns
/// the phase. Both have many local optima, so all stretches and delays are tried.
/// </summary>
internal sealed class FitStart
{
    // The run has to reach this far beyond the measurement, as a share of the frequency.
    private const double MostStretch = 0.12;
    private const int Stretches = 121;
    private const int Samples = 512;
    private const int Padding = 8;
    private const double EarliestPs = -200;

    // Ranking the stretches needs only a rough fit of the other unknowns. A first, short round picks each one's delays,
    // at a guess of the misfit, and a second goes on at the misfit that the best has left.
    private const int RoughPoints = 160;
    private const int FirstSteps = 2;
    private const int SecondSteps = 8;
    private const double GuessedMisfit = 0.03;

    // Long launches can mimic part of the board too, so they must earn their place: they must leave at most this share of
    // the misfit, which a few more unknowns do not by chance. Below the guessed misfit they would only fit the coarse mesh.
    private const double LongLaunchShare = 0.5;

    private readonly Measurement _measurement;
    private readonly Unknowns _unknowns;
    private readonly double[] _evenHz;
    private readonly Complex[][] _evenlyMeasured;
    private readonly EvenSweep _sweep;
    private readonly FitRun _run;
    private readonly double _stretchPerEpsR;

    public FitStart(Measurement measurement, Unknowns unknowns, FitSolver solver)
    {
        var band = FrequencyBand.Around(measurement.Hz);
        (_measurement, _unknowns, _evenHz) = (measurement, unknowns, band.Sweep(Samples));
        _evenlyMeasured = [.. measurement.Traces.Select(t => _evenHz.Select(Interpolate(measurement.Hz, t.Values)).ToArray())];
        (_sweep, _run) = solver.Survey(new FrequencyBand((1 - MostStretch) * band.LowHz, (1 + MostStretch) * band.HighHz));

        // The stretch that comes closest to a small change of permittivity.
        Complex[] perStretch = [.. Stretched(_evenHz, 1.001).Zip(Stretched(_evenHz, 0.999), (up, down) => (up - down) / 0.002)];
        _stretchPerEpsR = perStretch.Zip(_sweep.At(_run.Slopes[0], _evenHz), (a, b) => (Complex.Conjugate(a) * b).Real).Sum()
            / perStretch.Sum(a => a.Magnitude * a.Magnitude);
    }

    public FitGuess Guess(CancellationToken cancellation)
    {
        FitGuess plain = Search(_unknowns, cancellation), rich = Search(_unknowns.WithLongLaunches(), cancellation);
        if (plain.RmsMisfit > GuessedMisfit && rich.RmsMisfit < LongLaunchShare * plain.RmsMisfit)
        {
            return rich;
        }

        // The measurement does not rule long launches out either, so their materials are a rival of equal weight.
        return plain with
        {
            Rivals = plain.Rivals.MapIndexed(
                (n, away) => n < Unknowns.Materials ? double.Hypot(away, (rich.X[n] - plain.X[n]) / Math.Sqrt(2)) : away,
                MathNet.Numerics.LinearAlgebra.Zeros.Include),
        };
    }

    /// <summary>Each measured trace of the board as designed, with no launches but the delays that suit it best.</summary>
    public Complex[][] AsDesigned()
    {
        var (s, model) = (Stretched(_measurement.Hz, 1), new FitModel(_measurement, _unknowns));
        return Starts(_unknowns, 1).Select(x => model.Seen(s, x)).MinBy(_measurement.RmsMisfit)!;
    }

    private FitGuess Search(Unknowns unknowns, CancellationToken cancellation)
    {
        var rough = _measurement.Thinned(RoughPoints);
        var model = new FitModel(rough, unknowns);
        double[] variances = model.Alike(ResidualVariance.OfSmooth(GuessedMisfit, rough.Hz.Length));
        Trial Tried(FitRun run, Vector start, int steps)
        {
            cancellation.ThrowIfCancellationRequested();
            var x = model.Refit(run, start, variances, held: 1, steps);
            return new Trial(run, x, model.Cost(run, x, variances));
        }

        Trial[] trials = [.. Enumerable.Range(0, Stretches).Select(n =>
        {
            double stretch = 1 + (MostStretch * ((2.0 * n / (Stretches - 1)) - 1));
            Vector[] starts = [.. Starts(unknowns, stretch)];
            var run = _run.Resampled(_sweep, [.. rough.Hz.Select(hz => hz * stretch)]) with { X = starts[0] };
            return starts.Select(start => Tried(run, start, FirstSteps)).MinBy(trial => trial.Cost)!;
        })];
        var best = trials.MinBy(trial => trial.Cost)!;
        variances = model.Variances(best.Run, best.X);
        trials = [.. trials.Select(trial => Tried(trial.Run, trial.X, SecondSteps))];
        best = trials.MinBy(trial => trial.Cost)!;

        var optima = trials
            .Where((trial, n) => trials[Math.Max(n - 1, 0)..Math.Min(n + 2, Stretches)].All(t => t.Cost >= trial.Cost))
            .Select(trial => (Away: trial.X - best.X, Weight: Math.Exp((best.Cost - trial.Cost) / 2))).ToList();
        var squares = optima.Select(optimum => optimum.Weight * optimum.Away.PointwisePower(2)).Aggregate((a, b) => a + b);
        var rivals = (squares / optima.Sum(optimum => optimum.Weight)).PointwiseSqrt();
        return new FitGuess(unknowns, best.X, rivals, rough.RmsMisfit(model.Seen(best.Run.At(best.X), best.X)));
    }

    private static Func<double, Complex> Interpolate(double[] hz, Complex[] values)
    {
        var real = LinearSpline.InterpolateSorted(hz, [.. values.Select(value => value.Real)]);
        var imaginary = LinearSpline.InterpolateSorted(hz, [.. values.Select(value => value.Imaginary)]);
        return at => new Complex(real.Interpolate(at), imaginary.Interpolate(at));
    }

    private Complex[] Stretched(double[] hz, double stretch) => _sweep.At(_run.S, [.. hz.Select(at => at * stretch)]);

    // A port's reflection gives its delay. Where that is weak, as on a matched line, a transmission is the surer guide:
    // it gives the sum of two ports' delays, which is shared evenly or as either reflection says.
    private IEnumerable<Vector> Starts(Unknowns unknowns, double stretch)
    {
        var start = unknowns.Expected.Clone();
        start[0] += _stretchPerEpsR > 1e-3
            ? Math.Clamp((stretch - 1) / _stretchPerEpsR, -2 * _unknowns.Spread[0], 2 * _unknowns.Spread[0])
            : 0;
        var simulated = Stretched(_evenHz, stretch);
        var paths = _measurement.Traces.Index().Where(trace => trace.Item.HasPhase).Select(trace => (
            To: unknowns.DelayOf(trace.Item.Parameter.To),
            From: unknowns.DelayOf(trace.Item.Parameter.From),
            DelayPs: BestDelayPs(trace.Index, simulated))).ToLookup(path => path.To == path.From);
        foreach (var (port, _, delayPs) in paths[true])
        {
            start[port] = delayPs / 2;
        }

        yield return Unknowns.Bounded(start);
        foreach (var (to, from, delayPs) in paths[false])
        {
            foreach (double toPs in (double[])[delayPs / 2, start[to], delayPs - start[from]])
            {
                var shared = Unknowns.Bounded(start);
                (shared[to], shared[from]) = (toPs, delayPs - toPs);
                yield return shared;
            }
        }
    }

    // Through both launches.
    private double BestDelayPs(int trace, Complex[] simulated)
    {
        var (to, from) = _measurement.Traces[trace].Parameter;
        int ports = _unknowns.Ports;
        var echoes = new Complex[Padding * Samples];
        for (int n = 0; n < Samples; n++)
        {
            echoes[n] = _evenlyMeasured[trace][n] * Complex.Conjugate(simulated[(((n * ports) + to) * ports) + from]);
        }

        Fourier.Inverse(echoes, FourierOptions.NoScaling);
        int peak = Enumerable.Range(0, echoes.Length).MaxBy(n => echoes[n].Magnitude);
        double periodPs = 1e12 / (_evenHz[1] - _evenHz[0]), delayPs = periodPs * peak / echoes.Length;
        return delayPs > periodPs + (2 * EarliestPs) ? delayPs - periodPs : delayPs;
    }

    private sealed record Trial(FitRun Run, Vector X, double Cost);
}
