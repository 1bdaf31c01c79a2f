namespace Rtls.Optimization;

internal enum StopReason
{
    /// <summary>The linear model sees no better design.</summary>
    Stationary,
    SmallStep,
    SmallRadius,
    SimulationBudget,
    TimeBudget,
    Cancelled,
}

internal enum SimulationPurpose
{
    Start,
    Trial,
    Difference,
}

/// <summary>One run of the model.</summary>
/// <param name="Number">From 1, and counting on through restarts.</param>
/// <param name="Radius">The radius in force when the design was chosen.</param>
internal sealed record SimulationRecord(int Number, SimulationPurpose Purpose, double[] Design, double Radius)
{
    /// <summary>Empty for an invalid design.</summary>
    public double[] Responses { get; init; } = [];

    public Score? Score { get; init; }

    public string? InvalidReason { get; init; }

    /// <summary>Whether the design became the centre of the region.</summary>
    public bool Accepted { get; init; }
}

/// <param name="Best">The best design simulated that meets every limit, or else the one that exceeds them least.</param>
internal sealed record OptimizationResult(Sample Best, StopReason StopReason, IReadOnlyList<SimulationRecord> History)
{
    public bool IsFeasible => Best.Score.IsFeasible;

    /// <summary>Every run of a model, those before a restart included.</summary>
    public int Simulations => History.Count;
}
