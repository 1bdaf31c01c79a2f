using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <summary>
/// The model's own derivatives, which cost no further simulation. A grid can leave a ripple on the responses, in which a
/// shrinking region gets caught: every rejected step would be followed by another from the same misleading slopes. So once
/// ripple shows, steps may go uphill, the radius keeps a least size, and a watchdog returns to the best design when that leads
/// nowhere.
/// </summary>
internal sealed class ModelJacobian : IJacobianStrategy
{
    private const double MetricPower = 0.8;

    // A smooth response obeys the trapezoid rule to third order; ripple shows as this relative error over a short step.
    private const double RippleError = 0.05;
    private const double ShortStep = 0.06;
    private const double RippleLength = 0.03;
    private const double LeastRadius = 0.02;
    private const double WorstGainRatio = -2;

    private const int IdleSteps = 8;
    private const double LeastGain = 0.002;

    private static readonly double[] RestartRadii = [0.1, 0.2];

    private readonly QuasiNewton _curvature = new();
    private readonly List<double[]> _metrics = [];
    private bool _isRippled;
    private Score? _record;
    private int _idle;
    private int _restarts;

    public bool NeedsModelJacobian => true;

    public double NoiseLength => _isRippled ? RippleLength : 0;

    // A short step that fails badly has crossed a jump of the mesh, and only the far side's slopes lead on.
    public bool Accepts(Step step, double gainRatio) =>
        _isRippled ? gainRatio > WorstGainRatio || step.Length < RippleLength : gainRatio > 0;

    public LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator)
    {
        var model = Own(centre, simulator.Problem);
        _metrics.Add(model.SpeedMetric(simulator.Problem.Goal, MetricPower));
        return model with { Bowl = _curvature.Bowl, Metric = [.. model.Parameters.Select(d => _metrics.Average(m => m[d]))] };
    }

    public double Review(Trial trial, Simulator simulator)
    {
        if (trial.Sample is not { } reached)
        {
            return trial.UsualRadius;
        }

        var problem = simulator.Problem;
        var (from, to, move) = (Own(trial.From, problem), Own(reached, problem), problem.UnitStep(trial.From, reached));
        _curvature.Learn(problem.Goal, from, to, move);
        _isRippled |= trial.Step.Length < ShortStep && problem.Goal.Measures.Any(measure => ShowsRipple(measure, from, to, move));
        return !_isRippled ? trial.UsualRadius
            : IsIdle(simulator.Best!.Score) ? 0
            : Math.Max(LeastRadius, trial.GainRatio switch
            {
                < 0.05 => trial.Radius / 2,
                > 0.5 => Math.Max(2 * trial.Step.Length, trial.Radius),
                _ => trial.Radius,
            });
    }

    public double? Reconsider(Simulator simulator)
    {
        _idle = 0;
        return _isRippled && _restarts < RestartRadii.Length ? RestartRadii[_restarts++] : null;
    }

    private static LinearModel Own(Sample sample, Problem problem)
    {
        var jacobian = sample.Jacobian ?? throw new InvalidOperationException("The model left out the Jacobian that it offers.");
        double[] Column(Parameter parameter, int d) => [.. sample.Responses.Select((_, i) => jacobian[i, d] * parameter.Range)];
        return new LinearModel(sample, [.. problem.Parameters.Select(Column)]);
    }

    private static bool ShowsRipple(Measure measure, LinearModel from, LinearModel to, double[] move)
    {
        double Size(double[] change) => Math.Sqrt(measure.Terms.Sum(i => Math.Pow(measure.Term(change, i), 2)));
        double[] Change(LinearModel model) => Difference(model.Predict(move), model.Centre.Responses);
        var (early, late, real) = (Change(from), Change(to), Difference(to.Centre.Responses, from.Centre.Responses));

        // Along a valley's floor the change itself vanishes, so the slope across it has a say too.
        double scale = Math.Max((Size(early) + Size(late)) / 2, RippleError * from.Slope(measure) * Norm(move));
        return Size(Difference(real, Between(early, late, 0.5))) > RippleError * scale;
    }

    private bool IsIdle(Score best)
    {
        if (_record is not { } record || best.Violation < (1 - LeastGain) * record.Violation
            || (best.IsFeasible && record.Objective - best.Objective > LeastGain * Math.Abs(record.Objective)))
        {
            (_record, _idle, _restarts) = (best, 0, 0);
        }

        return _idle++ >= IdleSteps;
    }
}
