namespace Rtls.Optimization;

/// <summary>A move in the unit cube, and what the model expects of it.</summary>
/// <param name="Length">In the model's metric.</param>
/// <param name="Predicted">The score there, with the limits' back-off counted in.</param>
/// <param name="LimitPrice">The objective that a unit of violation would buy: the limits' largest multiplier.</param>
internal sealed record Step(double[] Move, Score Predicted, double LimitPrice, double Length)
{
    /// <summary>What a unit of each response costs at the solution: its weight in the Lagrangian.</summary>
    public double[] Weights { get; init; } = [];
}
