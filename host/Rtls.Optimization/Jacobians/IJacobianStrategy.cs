namespace Rtls.Optimization;

/// <summary>Where the trust-region loop gets its derivatives, and how far to trust them. An instance serves one run.</summary>
internal interface IJacobianStrategy
{
    /// <summary>Whether the start and the trials are run through <see cref="IDifferentiableModel"/>.</summary>
    bool NeedsModelJacobian => false;

    /// <summary>Over steps shorter than this, a model's error is noise and not curvature.</summary>
    double NoiseLength => 0;

    /// <summary>Whether a valid trial becomes the centre. It is asked more than once, so it must change nothing.</summary>
    bool Accepts(Step step, double gainRatio) => gainRatio > 0;

    /// <summary>Called before every step; after a rejected one the centre is unchanged.</summary>
    /// <param name="previous">What the last call returned, or null at the start of a run.</param>
    LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator);

    /// <summary>Called after every step. Returns the next radius, or zero to end the descent.</summary>
    double Review(Trial trial, Simulator simulator) => trial.UsualRadius;

    /// <summary>Called when the loop would end. Returns a radius with which to go on from the best design, or null.</summary>
    double? Reconsider(Simulator simulator) => null;
}
