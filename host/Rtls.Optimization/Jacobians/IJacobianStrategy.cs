namespace Rtls.Optimization;

/// <summary>Where the trust-region loop gets its derivatives.</summary>
internal interface IJacobianStrategy
{
    /// <summary>Whether the start and the trials are run through <see cref="IDifferentiableModel"/>.</summary>
    bool NeedsModelJacobian { get; }

    /// <summary>Called before every step; after a rejected one the centre is unchanged.</summary>
    /// <param name="previous">What the last call returned, or null at the start of a run.</param>
    LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator);
}
