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
    private readonly BackOff _backOff;
    private readonly Merit _merit = new();
    private Sample _centre;
    private int _mendingSteps;

    private TrustRegionMinimizer(Simulator simulator, Sample start, IJacobianStrategy jacobian)
    {
        (_problem, _simulator, _jacobian, _options, _centre) = (simulator.Problem, simulator, jacobian, simulator.Options, start);
        _backOff = new BackOff(_problem.Goal.Limits, _options.Tolerance);
    }

    /// <summary>Goes on from a simulated design.</summary>
    public static StopReason Descend(Simulator simulator, Sample start, IJacobianStrategy jacobian) =>
        new TrustRegionMinimizer(simulator, start, jacobian).Iterate();

    /// <summary>Like <see cref="Optimizer.Minimize"/>, with a strategy in place of a method's name.</summary>
    public static OptimizationResult Minimize(
        Problem problem,
        IReadOnlyList<double> start,
        IJacobianStrategy jacobian,
        TrustRegionOptions options,
        CancellationToken cancellation) =>
        Search(new Simulator(problem, options, [], cancellation), start, jacobian);

    /// <summary>Like <see cref="Optimizer.Restart"/>, with a strategy in place of a method's name.</summary>
    public static OptimizationResult Restart(
        Problem problem,
        OptimizationResult earlier,
        IJacobianStrategy jacobian,
        TrustRegionOptions options,
        CancellationToken cancellation) =>
        Search(new Simulator(problem, options, earlier.History, cancellation), earlier.Best.Design, jacobian);

    private static OptimizationResult Search(Simulator simulator, IReadOnlyList<double> start, IJacobianStrategy jacobian) =>
        simulator.Search(start, jacobian.NeedsModelJacobian, first => Descend(simulator, first, jacobian));

    private StopReason Iterate()
    {
        LinearModel? model = null;
        while (true)
        {
            model = _jacobian.Linearize(_centre, model, _simulator);
            var step = StepFinder.Find(_problem, model, _simulator.Radius, _backOff.Curvatures);
            _merit.Weigh(_centre.Score, step);
            if (!(_merit.Gain(_centre.Score, step.Predicted) > 0))
            {
                return StopReason.Stationary;
            }

            var trial = SimulateTrial(step);
            _simulator.Radius = TrustRegionOptions.NextRadius(_simulator.Radius, step.Length, GainRatio(step, trial));
            if (trial is not null)
            {
                _backOff.Learn(model, step, trial);
                _centre = Improves(trial) ? trial : _centre;
            }

            if (ReachedTolerance(step) is { } reason && !KeepMending(step))
            {
                return reason;
            }
        }
    }

    private Sample? SimulateTrial(Step step)
    {
        double[] design = [.. _problem.Parameters.Select((parameter, d) => parameter.Move(_centre.Design[d], step.Move[d]))];
        return _simulator.RunTrial(design, _jacobian.NeedsModelJacobian, Improves);
    }

    private bool Improves(Sample trial) => _merit.Gain(_centre.Score, trial.Score) > 0;

    private double GainRatio(Step step, Sample? trial) => trial is null
        ? double.NegativeInfinity
        : _merit.Gain(_centre.Score, trial.Score) / _merit.Gain(_centre.Score, step.Predicted);

    private StopReason? ReachedTolerance(Step step) =>
        step.Length < _options.Tolerance ? StopReason.SmallStep
        : _simulator.Radius < _options.Tolerance ? StopReason.SmallRadius
        : null;

    private bool KeepMending(Step step) =>
        !_centre.Score.IsFeasible && step.Predicted.IsFeasible && _mendingSteps++ < MaxMendingSteps;
}
