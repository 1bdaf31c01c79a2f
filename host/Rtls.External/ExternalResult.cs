using Rtls.External.Problems;
using Rtls.Optimization;

namespace Rtls.External;

/// <summary>A goal's worst value at the start and at the best design, in its own unit.</summary>
internal sealed record GoalResult(ProblemGoal Goal, double Start, double Best);

/// <summary>One try that gave no result.</summary>
internal sealed record FailedRun(int Run, string Reason, string Log);

/// <param name="MeetsLimits">Also between a goal's <c>points</c>, where the search does not look.</param>
/// <param name="BestFolder">Holds the best design's inputs and the simulator's own files for it.</param>
/// <param name="RunsStarted">By this call, retries included. The other simulations came from the journal.</param>
/// <param name="Failures">All that the journal holds.</param>
internal sealed record ExternalResult(
    OptimizationResult Search, IReadOnlyList<GoalResult> Goals, bool MeetsLimits, string BestFolder, int RunsStarted,
    IReadOnlyList<FailedRun> Failures);
