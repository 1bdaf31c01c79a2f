using static Rtls.Optimization.InvalidProblemException;

namespace Rtls.Optimization;

/// <summary>Lengths are 2-norms in the unit cube that the bounds span. Budgets hold for one call, also on a restart.</summary>
internal sealed record TrustRegionOptions
{
    public double InitialRadius { get; init; } = 0.2;

    /// <summary>The run ends when a step or the radius is shorter than this.</summary>
    public double Tolerance { get; init; } = 1e-3;

    /// <summary>Below this ratio of gain to predicted gain, the radius is <see cref="ShrinkFactor"/> times the step.</summary>
    public double ShrinkBelow { get; init; } = 0.05;

    public double ShrinkFactor { get; init; } = 0.25;

    /// <summary>Above this ratio, the radius is at least <see cref="GrowFactor"/> times the step.</summary>
    public double GrowAbove { get; init; } = 0.9;

    public double GrowFactor { get; init; } = 2.5;

    public int MaxSimulations { get; init; } = 1000;

    /// <summary>No simulation starts after this long; one that is under way finishes.</summary>
    public TimeSpan MaxTime { get; init; } = TimeSpan.MaxValue;

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Called once for each simulation, on the caller's thread.</summary>
    public Action<SimulationRecord>? Progress { get; init; }

    public void Validate()
    {
        ThrowUnless(double.IsFinite(InitialRadius) && InitialRadius > 0, $"The radius is {InitialRadius}.", "Make it positive.");
        ThrowUnless(Tolerance > 0, $"The tolerance is {Tolerance}.", "Make it positive.");
        ThrowUnless(MaxSimulations > 0, $"The budget is {MaxSimulations} simulations.", "Allow at least one.");
        ThrowUnless(
            ShrinkBelow > 0 && ShrinkBelow <= GrowAbove && ShrinkFactor is > 0 and < 1 && GrowFactor >= 1,
            "The rules for the radius contradict each other.",
            "Keep 0 < ShrinkBelow <= GrowAbove and 0 < ShrinkFactor < 1 <= GrowFactor.");
    }

    public double NextRadius(double radius, double stepLength, double gainRatio) =>
        gainRatio < ShrinkBelow ? ShrinkFactor * stepLength
        : gainRatio > GrowAbove ? Math.Max(GrowFactor * stepLength, radius)
        : radius;
}
