namespace Rtls.Optimization;

/// <summary>The options of a run whose Jacobian strategy is given.</summary>
internal sealed record TrustRegionOptions : OptimizerOptions;
