namespace Rtls.Optimization;

/// <summary>A step, and what came of it.</summary>
/// <param name="Sample">Null if the design was invalid.</param>
/// <param name="GainRatio">The merit's real fall over the predicted one.</param>
internal sealed record Trial(Sample From, Step Step, double Radius, Sample? Sample, double GainRatio)
{
    private const double ShrinkBelow = 0.05;
    private const double ShrinkFactor = 0.25;
    private const double GrowAbove = 0.9;
    private const double GrowFactor = 2.5;

    /// <summary>Equation (3) of Bekasiewicz (2023).</summary>
    public double UsualRadius =>
        GainRatio < ShrinkBelow ? ShrinkFactor * Step.Length
        : GainRatio > GrowAbove ? Math.Max(GrowFactor * Step.Length, Radius)
        : Radius;
}

/// <summary>Where the trust-region loop gets its derivatives, and how far to trust them. An instance serves one run.</summary>
internal interface IJacobianStrategy
{
    /// <summary>Whether the start and the trials are run through <see cref="IDifferentiableModel"/>.</summary>
    bool NeedsModelJacobian => false;

    /// <summary>Over steps shorter than this, a model's error is noise and not curvature.</summary>
    double NoiseLength => 0;

    /// <summary>Whether a valid trial becomes the centre.</summary>
    bool Accepts(Step step, double gainRatio) => gainRatio > 0;

    /// <summary>Called before every step; after a rejected one the centre is unchanged.</summary>
    /// <param name="previous">What the last call returned, or null at the start of a run.</param>
    LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator);

    /// <summary>Called after every step. Returns the next radius.</summary>
    double Review(Trial trial, Simulator simulator) => trial.UsualRadius;

    /// <summary>Called when the loop would end. Returns a radius with which to go on from the best design, or null.</summary>
    double? Reconsider(Simulator simulator) => null;
}
