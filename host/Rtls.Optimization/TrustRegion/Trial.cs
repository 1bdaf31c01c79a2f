namespace Rtls.Optimization;

/// <summary>A step, and what came of it.</summary>
/// <param name="Radius">Of the region in which the step was sought.</param>
/// <param name="Sample">Null if the design was invalid.</param>
/// <param name="GainRatio">The merit's real fall over the predicted one: equation (3) of Bekasiewicz (2023).</param>
internal sealed record Trial(Sample From, Step Step, double Radius, Sample? Sample, double GainRatio)
{
    // The paper's values, which it takes from Conn, Gould and Toint, "Trust-Region Methods" (2000).
    private const double ShrinkBelow = 0.05;
    private const double ShrinkFactor = 0.25;
    private const double GrowAbove = 0.9;
    private const double GrowFactor = 2.5;

    /// <summary>Whether the sample becomes the centre.</summary>
    public bool IsAccepted { get; init; }

    /// <summary>The next radius, by the rule that follows the paper's equation (3).</summary>
    public double UsualRadius =>
        GainRatio < ShrinkBelow ? ShrinkFactor * Step.Length
        : GainRatio > GrowAbove ? Math.Max(GrowFactor * Step.Length, Radius)
        : Radius;
}
