using Rtls.Antennas.Goals;

namespace Rtls.Antennas.Tuning;

/// <summary>A design's figures on the mesh that it was tuned on, and on a finer one that the search never saw.</summary>
/// <param name="Finer">Null if the design was not checked there.</param>
/// <param name="WhyUnchecked">Then the cause and the remedy, as a sentence.</param>
internal sealed record DesignCheck(double[] Values, Assessment Fine, Assessment? Finer, string? WhyUnchecked = null)
{
    /// <summary>To first order, on the finest mesh that was solved.</summary>
    public Yield Yield { get; } = (Finer ?? Fine).EstimateYield();

    /// <summary>The same from real runs at the tolerances. Null if they were not made.</summary>
    public Yield? ConfirmedYield { get; init; }

    /// <summary>The lower of the two yields. Null if the design has no limit that tolerances could break.</summary>
    public double? LeastYield => new[] { Yield.Share, ConfirmedYield?.Share }.Min();

    public bool MeetsYield => !(LeastYield < Fine.Design.Tolerances.Yield);

    /// <summary>On both meshes, as far as they were solved, and with the yield that the design asks for.</summary>
    public bool MeetsLimits => Fine.Design.Goals.All(IsMet) && MeetsYield;

    public IEnumerable<string> Warnings
    {
        get
        {
            if (!MeetsLimits)
            {
                string miss = !Fine.MeetsLimits ? "does not meet all its limits"
                    : Finer is { MeetsLimits: false } ? "meets its limits on the fine mesh, but not on the finer one"
                    : "does not reach the yield that it asks for";
                yield return $"The design {miss}. Allow more simulations, widen the bounds or ease a limit.";
            }
            else if (WhyUnchecked is not null)
            {
                yield return $"The result was not checked on the finer mesh, so it may miss its limits there. {WhyUnchecked}";
            }
            else if (Fine.Design.Tolerances.Yield is not null && ConfirmedYield is null)
            {
                yield return "No runs at the tolerances have confirmed the yield. Allow more simulations or more time.";
            }
        }
    }

    public bool IsMet(DesignGoal goal) => goal.IsMetBy(Fine.Outcome) && (Finer is null || goal.IsMetBy(Finer.Outcome));
}
