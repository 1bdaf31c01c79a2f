namespace Rtls.Optimization;

/// <summary>
/// Fits every response to the nearest designs simulated so far, failed steps included, and so learns slopes, curvature and noise
/// from one simulation an iteration. It spends another only when steps keep failing and some direction has no design nearby.
/// This class sets the radius, and decides when to probe, to restart and to give up.
/// </summary>
/// <remarks>
/// No constant here, in <see cref="ResponseFit"/> or in <see cref="DirectionProbe"/> is derived or taken from a paper. The
/// method was tuned as a whole on the problems of docs/optimizer-benchmark.md, from other starts and without Taper.
/// </remarks>
internal sealed class ResponseModel : IJacobianStrategy
{
    // In radii. The first differences are long, as they stay in the fit and should span the region.
    private const double FirstDifference = 0.5;

    // Gain ratios below which the region shrinks, and above which it grows.
    private const double PoorGain = 0.1;
    private const double GoodGain = 0.6;

    // The next radius in lengths of the step. A failed step has taught the model, and its correction lies about as far away.
    // So the region shrinks far more slowly than by the usual rule, and most slowly at the first failure.
    private const double FirstShrink = 0.85;
    private const double RepeatedShrink = 0.6;
    private const double Growth = 1.6;

    // The share of the radius that is left at least, however short the poor step was.
    private const double LeastShareKept = 0.4;

    // The share of the radius at which a descent that has ended is checked again.
    private const double RecheckShare = 0.5;

    // After so many failures in a row, one more poor step is blamed on a direction that the fit has not seen.
    private const int FailuresBeforeProbe = 2;

    // Failures in a row before giving up: one for each parameter, which lets the probes cover all directions, and these.
    private const int SpareFailures = 8;

    // A run ends after so many restarts in a row that each gained less than this share of the objective.
    private const int MaxVainRestarts = 2;
    private const double LeastRestartGain = 0.01;

    private readonly ResponseFit _fit;
    private int _failuresInARow;
    private bool _wantsProbe;
    private int _vainRestarts;
    private double _objectiveAtRestart = double.PositiveInfinity;

    private ResponseModel(ResponseFit fit) => _fit = fit;

    public double NoiseLength => _fit.NoiseLength;

    public static StopReason Search(Simulator simulator, Sample start)
    {
        bool lowFidelity = simulator.Problem.LowFidelityModel is not null;
        var first = FirstDifferences(start, simulator, lowFidelity);
        var fit = new ResponseFit(simulator.Problem.Goal, first, isTrend: lowFidelity);

        // One of those differences may have beaten the start.
        return TrustRegionMinimizer.Descend(simulator, simulator.Best!, new ResponseModel(fit));
    }

    public LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator)
    {
        if (_wantsProbe)
        {
            DirectionProbe.RunIfUncovered(centre, previous!, simulator);
        }

        return _fit.Update(centre, NearbyRun.Around(centre, simulator));
    }

    public double Review(Trial trial, Simulator simulator)
    {
        _wantsProbe = trial.GainRatio < PoorGain && _failuresInARow >= FailuresBeforeProbe;
        _failuresInARow = trial.GainRatio > 0 ? 0 : _failuresInARow + 1;

        // An invalid design teaches the fit nothing, so only a much smaller region gives another step.
        return trial.Sample is null ? trial.UsualRadius
            : HasGivenUp(simulator) ? 0
            : AboveNoise(NextRadius(trial), trial.Radius);
    }

    // That the model sees no gain means little until it has been checked close by, in every direction.
    public double? Reconsider(Simulator simulator)
    {
        _failuresInARow++;
        _wantsProbe = true;
        double radius = AboveNoise(RecheckShare * simulator.Radius, simulator.Radius);
        return radius < simulator.Options.Tolerance || HasGivenUp(simulator) ? Restart(simulator) : radius;
    }

    /// <summary>One simulation a parameter, each toward the middle of its range so that it keeps to the bounds.</summary>
    private static LinearModel FirstDifferences(Sample start, Simulator simulator, bool lowFidelity)
    {
        var blank = LinearModel.Flat(start);
        double size = FirstDifference * Math.Min(simulator.Radius, 1);
        double[] steps = [.. simulator.Problem.ToUnit(start.Design).Select(position => position > 0.5 ? -size : size)];
        return OneSidedDifferences.Update(blank, blank.Parameters, steps, simulator, lowFidelity).Model;
    }

    private double NextRadius(Trial trial)
    {
        double shrink = _failuresInARow <= 1 ? FirstShrink : RepeatedShrink;
        return trial.GainRatio switch
        {
            < PoorGain => Math.Max(shrink * trial.Step.Length, LeastShareKept * trial.Radius),
            > GoodGain => Math.Max(Growth * trial.Step.Length, trial.Radius),
            _ => trial.Radius,
        };
    }

    /// <summary>Steps shorter than the noise length teach nothing. It stops a region shrinking, but never widens one.</summary>
    private double AboveNoise(double radius, double presentRadius) => Math.Max(radius, Math.Min(NoiseLength, presentRadius));

    private bool HasGivenUp(Simulator simulator) => _failuresInARow > simulator.Problem.Parameters.Count + SpareFailures;

    /// <summary>
    /// With one response to learn from, the fit gives up early in a curved valley such as Rosenbrock's. So on such a goal
    /// the search starts again with the first radius, for as long as that pays.
    /// </summary>
    private double? Restart(Simulator simulator)
    {
        double objective = simulator.Best!.Score.Objective;
        bool hasPaid = _objectiveAtRestart - objective > LeastRestartGain * Math.Abs(objective);
        _vainRestarts = hasPaid ? 0 : _vainRestarts + 1;
        (_objectiveAtRestart, _failuresInARow) = (objective, 0);
        return simulator.Problem.Goal.IsScalar && _vainRestarts < MaxVainRestarts ? simulator.Options.InitialRadius : null;
    }
}
