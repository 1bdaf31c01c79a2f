using Fixed = Rtls.Optimization.FixedDifferences;

namespace Rtls.Optimization;

/// <summary>What a method needs of a problem, beyond responses.</summary>
internal enum Need
{
    Nothing,
    Jacobian,
    Steps,
    LowFidelity,
    Resonances,
}

/// <param name="Search">Goes on from the simulated start.</param>
internal sealed record MethodEntry(
    string Name, string Description, Func<Simulator, Sample, StopReason> Search, Need Needs = Need.Nothing)
{
    public void Check(Problem problem)
    {
        string? missing = Needs switch
        {
            Need.Jacobian when problem.Model is not IDifferentiableModel => "a model that gives its own Jacobian",
            Need.Steps when problem.Parameters.FirstOrDefault(p => p.DifferenceStep is null) is { } p => $"a step for '{p.Name}'",
            Need.LowFidelity when problem.LowFidelityModel is null => "a low-fidelity model",
            Need.Resonances when problem.Resonances is null => "target frequencies for the resonances",
            _ => null,
        };
        InvalidProblemException.ThrowUnless(
            missing is null, $"The method '{Name}' needs {missing}.", "Supply that, or use the method 'auto'.");
    }
}

/// <summary>Every method by its name. Users' files and scripts hold these names, so none may change.</summary>
internal static class MethodTable
{
    public static IReadOnlyList<MethodEntry> All { get; } =
    [
        new("response-model", "trust region on responses fitted to all nearby runs; bears noise", ResponseModel.Search),
        new("solver-jacobian", "trust region on the model's own derivatives", Loop(() => new ModelJacobian()), Need.Jacobian),
        new("adaptive-differences", "trust region on forward differences of tuned size", Loop(() => new AdaptiveDifferences())),
        new("fixed-differences", "trust region on forward differences of 2 % of each range",
            Loop(() => new Fixed(Fixed.Fraction))),
        new(
            "precision-differences",
            "trust region on forward differences of the root of machine precision",
            Loop(() => new Fixed(Fixed.RootOfPrecision))),
        new(
            "user-differences",
            "trust region on forward differences with your steps",
            Loop(() => new Fixed(Fixed.UsersOrFraction)),
            Need.Steps),
        new(
            "central-differences",
            "trust region on central differences",
            Loop(() => new Fixed(Fixed.UsersOrFraction, central: true))),
        new(
            "variable-fidelity",
            "trust region on differences of the low-fidelity model",
            Loop(() => new Fixed(Fixed.UsersOrFraction, lowFidelity: true)),
            Need.LowFidelity),
        new(
            "gradient-monitoring",
            "trust region that renews steady derivatives less often",
            Loop(() => new GradientMonitoring(lowFidelity: false))),
        new(
            "variable-fidelity-monitoring",
            "gradient monitoring on the low-fidelity model",
            Loop(() => new GradientMonitoring(lowFidelity: true)),
            Need.LowFidelity),
        new(
            "adaptive-updates",
            "trust region that keeps, Broyden-updates or renews each derivative",
            Loop(() => new AdaptiveUpdates(accelerated: true))),
        new(
            "broyden-updates",
            "trust region that Broyden-updates derivatives along its steps, and renews the rest",
            Loop(() => new AdaptiveUpdates(accelerated: false))),
        new(
            "simplex-predictors",
            "global search that moves resonances to their targets, then tunes",
            (simulator, start) => new SimplexPredictors(simulator).Search(start),
            Need.Resonances),
        new(
            "quasi-gradient-simplex",
            "Nelder-Mead with a second reflection downhill; for fewer than 10 parameters",
            (simulator, start) => new SimplexSearch(simulator, quasiGradient: true).Search(start)),
        new(
            "nelder-mead",
            "the downhill simplex",
            (simulator, start) => new SimplexSearch(simulator, quasiGradient: false).Search(start)),
        new("pattern-search", "polls along each parameter with a shrinking step", PatternSearch.Search),
        new("particle-swarm", "global search by a swarm; needs hundreds of runs", ParticleSwarm.Search),
        new("genetic", "global search by a genetic algorithm; needs hundreds of runs", GeneticSearch.Search),
        new(
            "kriging",
            "global search by kriging with expected improvement; spends its whole budget",
            (simulator, start) => new KrigingSearch(simulator).Search(start)),
    ];

    public static MethodEntry Find(string name) =>
        All.FirstOrDefault(method => method.Name == name) ?? throw new InvalidProblemException(
            $"There is no method '{name}'.", $"Use one of: {string.Join(", ", Optimizer.Methods.Select(m => m.Name))}.");

    public static MethodChoice Pick(Problem problem) =>
        problem.Model is IDifferentiableModel ? new("solver-jacobian", "the model gives its own derivatives")
        : problem.LowFidelityModel is null ? new("response-model", "the model gives no derivatives")
        : new("response-model", "the model gives no derivatives, and the low-fidelity one can give the first slopes");

    private static Func<Simulator, Sample, StopReason> Loop(Func<IJacobianStrategy> strategy) =>
        (simulator, start) => TrustRegionMinimizer.Descend(simulator, start, strategy());
}
