using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <summary>
/// The model's own derivatives, which cost no further simulation. On smooth responses this is the usual loop. But a grid can
/// leave a ripple on them, in which a shrinking region gets caught: every rejected step would be followed by another from the
/// same misleading slopes. So once ripple shows, steps may go uphill, the radius keeps a least size, and a
/// <see cref="Watchdog"/> returns to the best design when that leads nowhere.
/// </summary>
/// <remarks>The constants are tuned, not derived, and there is no record of the problems that they were tuned on.</remarks>
internal sealed class ModelJacobian : IJacobianStrategy
{
    // The power of the parameters' speeds that shapes the region. 0 would leave it a ball.
    private const double MetricPower = 0.8;

    // A smooth response obeys the trapezoid rule to third order; ripple shows as this relative error over a short step.
    private const double RippleError = 0.05;
    private const double ShortStep = 0.06;

    // A change counts as at least this share of what the steepest direction would give.
    private const double LeastChangeShare = 0.05;

    // The rest hold once ripple has shown. A step shorter than this says more about the ripple than about the design.
    private const double RippleLength = 0.03;

    // Below RippleLength, so that a region of this size accepts every valid step and cannot be caught.
    private const double LeastRadius = 0.02;

    // A longer step is accepted unless it loses twice what it promised to gain.
    private const double WorstGainRatio = -2;

    // Ripple blurs the gain ratio, so the region grows sooner than by the usual rule, and shrinks less.
    private const double PoorGain = 0.05;
    private const double GoodGain = 0.5;
    private const double ShrinkFactor = 0.5;
    private const double GrowFactor = 2;

    private readonly QuasiNewton _curvature = new();
    private readonly Watchdog _watchdog = new();
    private readonly List<double[]> _metrics = [];
    private bool _isRippled;

    public bool NeedsModelJacobian => true;

    public double NoiseLength => _isRippled ? RippleLength : 0;

    // A short step that fails badly has crossed a jump of the mesh, and only the far side's slopes lead on.
    public bool Accepts(Step step, double gainRatio) =>
        _isRippled ? gainRatio > WorstGainRatio || step.Length < RippleLength : gainRatio > 0;

    public LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator)
    {
        var model = TangentAt(centre, simulator.Problem);

        // The region's shape is the mean over the run, so that one centre's slopes cannot swing it.
        _metrics.Add(model.SpeedMetric(simulator.Problem.Goal, MetricPower));
        return model with { Bowl = _curvature.Bowl, Metric = [.. model.Parameters.Select(d => _metrics.Average(m => m[d]))] };
    }

    public double Review(Trial trial, Simulator simulator)
    {
        if (trial.Sample is not { } reached)
        {
            return trial.UsualRadius;
        }

        Learn(trial, reached, simulator.Problem);
        return !_isRippled ? trial.UsualRadius
            : _watchdog.CountStep(simulator.Best!.Score) ? RadiusInRipple(trial)
            : 0;
    }

    public double? Reconsider(Simulator simulator) => _isRippled ? _watchdog.Restart() : null;

    /// <summary>The sample's own Jacobian, scaled from the parameters' units to the unit cube.</summary>
    private static LinearModel TangentAt(Sample sample, Problem problem)
    {
        var jacobian = sample.Jacobian ?? throw new InvalidOperationException("The model left out the Jacobian that it offers.");
        double[] Column(Parameter parameter, int d) => [.. sample.Responses.Select((_, i) => jacobian[i, d] * parameter.Range)];
        return new LinearModel(sample, [.. problem.Parameters.Select(Column)]);
    }

    /// <summary>Accepted or not, a step has slopes at both its ends, and these show curvature and ripple.</summary>
    private void Learn(Trial trial, Sample reached, Problem problem)
    {
        var (from, to) = (TangentAt(trial.From, problem), TangentAt(reached, problem));
        double[] move = problem.UnitStep(trial.From, reached);
        _curvature.Learn(problem.Goal, from, to, move);
        _isRippled |= trial.Step.Length < ShortStep && problem.Goal.Measures.Any(measure => ShowsRipple(measure, from, to, move));
    }

    /// <summary>Whether the real change over a move misses the mean of those that the slopes at its ends predict.</summary>
    private static bool ShowsRipple(Measure measure, LinearModel from, LinearModel to, double[] move)
    {
        double Size(double[] change) => Math.Sqrt(measure.Terms.Sum(i => Math.Pow(measure.Term(change, i), 2)));
        double[] Change(LinearModel model) => Difference(model.Predict(move), model.Centre.Responses);
        var (early, late, real) = (Change(from), Change(to), Difference(to.Centre.Responses, from.Centre.Responses));

        // Along a valley's floor the change itself vanishes, so the slope across it has a say too.
        double scale = Math.Max((Size(early) + Size(late)) / 2, LeastChangeShare * from.Slope(measure) * Norm(move));
        return Size(Difference(real, Between(early, late, 0.5))) > RippleError * scale;
    }

    private static double RadiusInRipple(Trial trial) => Math.Max(LeastRadius, trial.GainRatio switch
    {
        < PoorGain => ShrinkFactor * trial.Radius,
        > GoodGain => Math.Max(GrowFactor * trial.Step.Length, trial.Radius),
        _ => trial.Radius,
    });
}
