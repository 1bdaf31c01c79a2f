using Rtls.Optimization;

namespace Rtls.External;

/// <summary>How to optimize an outside simulator. None of this is part of the problem, so all may change on a resume.</summary>
/// <param name="Parallel">The most runs under way at once.</param>
internal sealed record ExternalOptions(OptimizerOptions Optimizer, int Parallel, bool UseSlurm)
{
    public required Action<string> Warn { get; init; }

    /// <summary>Gets news that is no fault.</summary>
    public required Action<string> Tell { get; init; }

    /// <summary>Gets each simulation's number and its goals' values, which are null if it failed.</summary>
    public required Action<int, double[]?> Progress { get; init; }
}
