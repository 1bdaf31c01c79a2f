namespace Rtls.Optimization;

/// <summary>
/// The trust-region loop of Bekasiewicz, "Optimization of the Hardware Layer for IoT Systems Using a Trust-Region Method With
/// Adaptive Forward Finite Differences" (2023), section II-B, with a <see cref="Merit"/> in place of the objective so that it
/// can honour limits. Methods differ only in their strategy: where the Jacobian comes from, and how far it is trusted.
/// </summary>
/// <remarks>No phase minds the budgets: the simulator ends the run from wherever one is found spent.</remarks>
internal sealed class TrustRegionMinimizer
{
    // How many steps past the tolerance a run may spend on getting inside a limit that is all but met. A cap, not derived.
    private const int MaxMendingSteps = 5;

    private readonly Problem _problem;
    private readonly IJacobianStrategy _strategy;
    private readonly OptimizerOptions _options;
    private readonly Simulator _simulator;
    private readonly Merit _merit = new();
    private BackOff _backOff;
    private LinearModel? _model;
    private Sample _centre;
    private int _mendingSteps;

    private TrustRegionMinimizer(Simulator simulator, Sample start, IJacobianStrategy strategy)
    {
        (_problem, _simulator, _strategy, _options, _centre) = (simulator.Problem, simulator, strategy, simulator.Options, start);
        _backOff = new BackOff(_problem.Goal.Limits);
    }

    /// <summary>Goes on from a simulated design.</summary>
    public static StopReason Descend(Simulator simulator, Sample start, IJacobianStrategy strategy) =>
        new TrustRegionMinimizer(simulator, start, strategy).Minimize();

    // Noise or a poor model can pass for convergence, so the strategy has the last word.
    private StopReason Minimize()
    {
        var reason = Converge();
        while (_strategy.Reconsider(_simulator) is { } radius)
        {
            RestartFromBest(radius);
            reason = Converge();
        }

        return reason;
    }

    private StopReason Converge()
    {
        while (true)
        {
            _model = _strategy.Linearize(_centre, _model, _simulator);
            var (step, promisedGain) = ProposeStep(_model);
            if (!(promisedGain > 0))
            {
                return StopReason.Stationary;
            }

            var trial = TryStep(step, promisedGain);
            UpdateRegion(trial);
            UpdateBackOff(_model, trial);
            if (ReachedTolerance(step) is { } reason && !TakeMendingStep(step))
            {
                return reason;
            }
        }
    }

    /// <summary>Equation (2): the model's best step in the region, and the fall in merit that the model expects of it.</summary>
    private (Step Step, double PromisedGain) ProposeStep(LinearModel model)
    {
        var step = new StepFinder(_problem, _simulator.Radius, _backOff.Curvatures).Find(model);

        // A fitted model need not pass through the simulated centre. Counting from its own keeps that offset out of the promise.
        _merit.Weigh(model.Centre.Score, step);
        return (step, _merit.Gain(model.Centre.Score, step.Predicted));
    }

    /// <summary>Simulates a step, and judges it by equation (3). An invalid design gets the worst ratio there is.</summary>
    private Trial TryStep(Step step, double promisedGain)
    {
        Trial Judge(Sample? reached)
        {
            double ratio = reached is null ? double.NegativeInfinity : _merit.Gain(_centre.Score, reached.Score) / promisedGain;
            return new Trial(_centre, step, _simulator.Radius, reached, ratio)
            {
                IsAccepted = reached is not null && _strategy.Accepts(step, ratio),
            };
        }

        // The simulator reports a run as soon as it ends, verdict included, so it asks for the verdict too.
        double[] design = _problem.Move(_centre.Design, step.Move);
        return Judge(_simulator.RunTrial(design, _strategy.NeedsModelJacobian, reached => Judge(reached).IsAccepted));
    }

    private void UpdateRegion(Trial trial)
    {
        _centre = trial.IsAccepted ? trial.Sample! : _centre;
        _simulator.Radius = _strategy.Review(trial, _simulator);
    }

    /// <summary>A rejected step shows how the limits bend as well as an accepted one does.</summary>
    private void UpdateBackOff(LinearModel model, Trial trial)
    {
        if (trial.Sample is { } reached)
        {
            _backOff.Learn(model, trial.Step, reached, Math.Max(_options.Tolerance, _strategy.NoiseLength));
        }
    }

    private StopReason? ReachedTolerance(Step step) =>
        step.Length < _options.Tolerance ? StopReason.SmallStep
        : _simulator.Radius < _options.Tolerance ? StopReason.SmallRadius
        : null;

    /// <summary>
    /// Whether to go on past the tolerance, which spends one of the mending steps. A centre just outside a limit is infeasible
    /// however short the step that would mend it. A radius of zero is the strategy's order to stop.
    /// </summary>
    private bool TakeMendingStep(Step step) =>
        _simulator.Radius > 0 && !_centre.Score.IsFeasible && step.Predicted.IsFeasible && _mendingSteps++ < MaxMendingSteps;

    /// <summary>The back-off starts afresh, as it was learnt round another centre or at another scale.</summary>
    private void RestartFromBest(double radius) =>
        (_simulator.Radius, _centre, _backOff) = (radius, _simulator.Best!, new BackOff(_problem.Goal.Limits));
}
