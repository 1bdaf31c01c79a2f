namespace Rtls.Optimization;

/// <summary>
/// Learns how far each limited measure bends above its linear model. A step that aimed at the limit itself would land outside
/// a curved one every time, so the subproblem keeps curvature times squared length away from it.
/// </summary>
internal sealed class BackOff(IReadOnlyList<Limit> limits)
{
    // The next step goes another way, where the limit may bend more. Both values are chosen, not derived.
    private const double Safety = 1.5;

    // One trial that happened to land inside must not wipe out what the others taught.
    private const double Decay = 0.5;

    private readonly double[] _curvatures = new double[limits.Count];

    public IReadOnlyList<double> Curvatures => _curvatures;

    /// <param name="shortestLength">A shorter step counts as this long.</param>
    public void Learn(LinearModel model, Step step, Sample trial, double shortestLength)
    {
        double[] predicted = model.Surface?.Predict(step.Move) ?? model.Predict(step.Move);

        // Over a very short step, noise would pass for enormous curvature.
        double length = Math.Max(step.Length, shortestLength);
        foreach (var (j, limit) in limits.Index())
        {
            double aim = Math.Min(limit.Measure.Of(predicted), step.Predicted.IsFeasible ? limit.Upper : double.MaxValue);
            double excess = limit.Measure.Of(trial.Responses) - aim;
            _curvatures[j] = Math.Max(Safety * excess / (length * length), Decay * _curvatures[j]);
        }
    }
}
