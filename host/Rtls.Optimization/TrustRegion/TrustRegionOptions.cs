namespace Rtls.Optimization;

/// <summary>The options of a run whose Jacobian strategy is given, and the rule for its radius.</summary>
internal sealed record TrustRegionOptions : OptimizerOptions
{
    private const double ShrinkBelow = 0.05;
    private const double ShrinkFactor = 0.25;
    private const double GrowAbove = 0.9;
    private const double GrowFactor = 2.5;

    public static double NextRadius(double radius, double stepLength, double gainRatio) =>
        gainRatio < ShrinkBelow ? ShrinkFactor * stepLength
        : gainRatio > GrowAbove ? Math.Max(GrowFactor * stepLength, radius)
        : radius;
}
