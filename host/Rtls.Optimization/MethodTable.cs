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
        new("solver-jacobian", "trust region on the model's own derivatives", Loop(() => new ModelJacobian()), Need.Jacobian),
        new("adaptive-differences", "trust region on forward differences of tuned size", Loop(() => new AdaptiveDifferences())),
    ];

    public static MethodEntry Find(string name) =>
        All.FirstOrDefault(method => method.Name == name) ?? throw new InvalidProblemException(
            $"There is no method '{name}'.", $"Use one of: {string.Join(", ", Optimizer.Methods.Select(m => m.Name))}.");

    public static MethodChoice Pick(Problem problem) =>
        problem.Model is IDifferentiableModel ? new("solver-jacobian", "the model gives its own derivatives")
        : new("adaptive-differences", "the model gives no derivatives");

    private static Func<Simulator, Sample, StopReason> Loop(Func<IJacobianStrategy> strategy) =>
        (simulator, start) => TrustRegionMinimizer.Descend(simulator, start, strategy());
}
