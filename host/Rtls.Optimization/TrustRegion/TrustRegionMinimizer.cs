namespace Rtls.Optimization;

/// <summary>The trust-region loop. Methods differ only in where its Jacobian comes from.</summary>
internal sealed class TrustRegionMinimizer
{
    // How many steps past the tolerance may be spent on getting inside a limit that is all but met.
    private const int MaxMendingSteps = 5;

    private readonly Problem _problem;
    private readonly IJacobianStrategy _jacobian;
    private readonly TrustRegionOptions _options;
    private readonly Simulator _simulator;
    private readonly BackOff _backOff;
    private readonly Merit _merit = new();
    private Sample _centre;
    private int _mendingSteps;

    private TrustRegionMinimizer(Simulator simulator, double[] start, IJacobianStrategy jacobian, TrustRegionOptions options)
    {
        (_problem, _simulator, _jacobian, _options) = (simulator.Problem, simulator, jacobian, options);
        _options.Validate();
        _problem.Validate(start);
        _backOff = new BackOff(_problem.Goal.Limits, options.Tolerance);
        _centre = simulator.RunStart(start, jacobian.NeedsModelJacobian);
    }

    /// <summary>Cancelling after the first simulation returns the best design so far.</summary>
    /// <exception cref="InvalidProblemException">The problem, the options or the start cannot be used.</exception>
    public static OptimizationResult Minimize(
        Problem problem,
        IReadOnlyList<double> start,
        IJacobianStrategy jacobian,
        TrustRegionOptions options,
        CancellationToken cancellation) =>
        new TrustRegionMinimizer(new Simulator(problem, options, [], cancellation), [.. start], jacobian, options)
            .Run(cancellation);

    /// <summary>
    /// Goes on from a result's best design, as a rule with a finer model. The history and the count carry over;
    /// the new best design is one that this problem's model simulated.
    /// </summary>
    public static OptimizationResult Restart(
        Problem problem,
        OptimizationResult earlier,
        IJacobianStrategy jacobian,
        TrustRegionOptions options,
        CancellationToken cancellation)
    {
        var simulator = new Simulator(problem, options, earlier.History, cancellation);
        return new TrustRegionMinimizer(simulator, earlier.Best.Design, jacobian, options).Run(cancellation);
    }

    private OptimizationResult Run(CancellationToken cancellation)
    {
        StopReason reason;
        try
        {
            reason = Iterate();
        }
        catch (BudgetSpentException spent)
        {
            reason = spent.Reason;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            reason = StopReason.Cancelled;
        }

        return new OptimizationResult(_simulator.Best!, reason, _simulator.History);
    }

    private StopReason Iterate()
    {
        LinearModel? model = null;
        while (true)
        {
            model = _jacobian.Linearize(_centre, model, _simulator);
            var step = Subproblem.Solve(_problem, model, _simulator.Radius, _backOff.Curvatures);
            _merit.Weigh(_centre.Score, step);
            if (!(_merit.Gain(_centre.Score, step.Predicted) > 0))
            {
                return StopReason.Stationary;
            }

            var trial = SimulateTrial(step);
            _simulator.Radius = _options.NextRadius(_simulator.Radius, step.Length, GainRatio(step, trial));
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
