namespace Rtls.Optimization;

/// <summary>Why a run ended.</summary>
public enum StopReason
{
    /// <summary>The method sees no better design.</summary>
    Stationary,

    /// <summary>A step was shorter than the tolerance.</summary>
    SmallStep,

    /// <summary>The region, simplex or population shrank below the tolerance.</summary>
    SmallRadius,

    /// <summary>Too few simulations were left to go on.</summary>
    SimulationBudget,

    /// <summary>The time was up.</summary>
    TimeBudget,

    /// <summary>The caller cancelled.</summary>
    Cancelled,
}

/// <summary>Why a design was simulated.</summary>
public enum SimulationPurpose
{
    /// <summary>It is the caller's start.</summary>
    Start,

    /// <summary>The method expected it to be better.</summary>
    Trial,

    /// <summary>For derivatives.</summary>
    Difference,

    /// <summary>It belongs to a simplex, a population or a sampling plan.</summary>
    Exploration,
}

/// <summary>One run of the model.</summary>
/// <param name="Number">From 1, and counting on through restarts.</param>
/// <param name="Radius">The size of the region, simplex or population when the design was chosen.</param>
public sealed record SimulationRecord(int Number, SimulationPurpose Purpose, double[] Design, double Radius)
{
    /// <summary>Empty for an invalid design.</summary>
    public double[] Responses { get; init; } = [];

    /// <summary>Null for an invalid design.</summary>
    public Score? Score { get; init; }

    /// <summary>Whether <see cref="Problem.LowFidelityModel"/> ran it.</summary>
    public bool IsLowFidelity { get; init; }

    /// <summary>Null for a valid design.</summary>
    public string? InvalidReason { get; init; }

    /// <summary>Whether the design became the centre of the region or, in a method without one, the best so far.</summary>
    public bool Accepted { get; init; }
}

/// <summary>What a run found, and how.</summary>
/// <param name="Best">The best design simulated that meets every limit, or else the one that exceeds them least.</param>
public sealed record OptimizationResult(Sample Best, StopReason StopReason, IReadOnlyList<SimulationRecord> History)
{
    /// <summary>The name of the method that ran, which is never <c>auto</c>.</summary>
    public string Method { get; init; } = "";

    /// <summary>Why <c>auto</c> picked it, as a clause that can follow "because"; null if the caller named it.</summary>
    public string? MethodReason { get; init; }

    /// <summary>Whether the best design meets every limit.</summary>
    public bool IsFeasible => Best.Score.IsFeasible;

    /// <summary>Every run of a model, of either fidelity, those before a restart included.</summary>
    public int Simulations => History.Count;
}
