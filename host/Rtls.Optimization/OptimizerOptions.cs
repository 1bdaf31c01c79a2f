using static Rtls.Optimization.InvalidProblemException;

namespace Rtls.Optimization;

/// <summary>Lengths are 2-norms in the unit cube that the bounds span. Budgets hold for one call, also on a restart.</summary>
public sealed record OptimizerOptions
{
    /// <summary>One of the names in <see cref="Optimizer.Methods"/>.</summary>
    public string Method { get; init; } = Optimizer.Auto;

    /// <summary>The same seed and the same responses give the same run, whatever the model's batch size.</summary>
    public int Seed { get; init; }

    /// <summary>Every run of a model counts, of either fidelity, valid or not.</summary>
    public int MaxSimulations { get; init; } = 1000;

    /// <summary>No simulation starts after this long; one that is under way finishes.</summary>
    public TimeSpan MaxTime { get; init; } = TimeSpan.MaxValue;

    /// <summary>The first size of a local method's region, simplex or pattern.</summary>
    public double InitialRadius { get; init; } = 0.2;

    /// <summary>A search ends when its steps are shorter than this.</summary>
    public double Tolerance { get; init; } = 1e-3;

    /// <summary>Called once for each simulation, on the caller's thread.</summary>
    public Action<SimulationRecord>? Progress { get; init; }

    internal TimeProvider Clock { get; init; } = TimeProvider.System;

    internal void Validate()
    {
        ThrowUnless(double.IsFinite(InitialRadius) && InitialRadius > 0, $"The radius is {InitialRadius}.", "Make it positive.");
        ThrowUnless(Tolerance > 0, $"The tolerance is {Tolerance}.", "Make it positive.");
        ThrowUnless(MaxSimulations > 0, $"The budget is {MaxSimulations} simulations.", "Allow at least one.");
    }
}
