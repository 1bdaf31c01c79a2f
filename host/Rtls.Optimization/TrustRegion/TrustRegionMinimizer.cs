namespace Rtls.Optimization;

/// <summary>The trust-region loop. Methods differ only in where its Jacobian comes from.</summary>
internal sealed class TrustRegionMinimizer
{
    // How many steps past the tolerance may be spent on getting inside a limit that is all but met.
    private const int MaxMendingSteps = 5;

    private readonly Problem _problem;
    private readonly IJacobianStrategy _jacobian;
    private readonly OptimizerOptions _options;
    private readonly Simulator _simulator;
    private readonly Merit _merit = new();
    private BackOff _backOff;
    private LinearModel? _model;
    private Sample _centre;
    private int _mendingSteps;

    private TrustRegionMinimizer(Simulator simulator, Sample start, IJacobianStrategy jacobian)
    {
        (_problem, _simulator, _jacobian, _options, _centre) = (simulator.Problem, simulator, jacobian, simulator.Options, start);
        _backOff = new BackOff(_problem.Goal.Limits);
    }

    /// <summary>Goes on from a simulated design.</summary>
    public static StopReason Descend(Simulator simulator, Sample start, IJacobianStrategy jacobian) =>
        new TrustRegionMinimizer(simulator, start, jacobian).Iterate();

    private StopReason Iterate()
    {
        while (true)
        {
            if (Advance() is not { } reason)
            {
                continue;
            }

            if (_jacobian.Reconsider(_simulator) is not { } radius)
            {
                return reason;
            }

            (_simulator.Radius, _centre, _backOff) = (radius, _simulator.Best!, new BackOff(_problem.Goal.Limits));
        }
    }

    /// <summary>One iteration. Returns why there should be no other, or null.</summary>
    private StopReason? Advance()
    {
        _model = _jacobian.Linearize(_centre, _model, _simulator);
        var step = new StepFinder(_problem, _simulator.Radius, _backOff.Curvatures).Find(_model);
        _merit.Weigh(_model.Centre.Score, step);
        double promised = _merit.Gain(_model.Centre.Score, step.Predicted);
        if (!(promised > 0))
        {
            return StopReason.Stationary;
        }

        double GainRatio(Sample? sample) =>
            sample is null ? double.NegativeInfinity : _merit.Gain(_centre.Score, sample.Score) / promised;
        bool IsAccepted(Sample sample) => _jacobian.Accepts(step, GainRatio(sample));
        var reached = _simulator.RunTrial(_problem.Move(_centre.Design, step.Move), _jacobian.NeedsModelJacobian, IsAccepted);
        var trial = new Trial(_centre, step, _simulator.Radius, reached, GainRatio(reached));
        _centre = _simulator.History[^1].Accepted ? reached! : _centre;
        _simulator.Radius = _jacobian.Review(trial, _simulator);
        if (reached is not null)
        {
            _backOff.Learn(_model, step, reached, Math.Max(_options.Tolerance, _jacobian.NoiseLength));
        }

        return ReachedTolerance(step) is { } reason && !KeepMending(step) ? reason : null;
    }

    private StopReason? ReachedTolerance(Step step) =>
        step.Length < _options.Tolerance ? StopReason.SmallStep
        : _simulator.Radius < _options.Tolerance ? StopReason.SmallRadius
        : null;

    private bool KeepMending(Step step) =>
        _simulator.Radius > 0 && !_centre.Score.IsFeasible && step.Predicted.IsFeasible && _mendingSteps++ < MaxMendingSteps;
}
