namespace Rtls.Optimization;

/// <summary>A valid design and what its simulation gave.</summary>
/// <param name="Jacobian">The model's own, if the run was asked for it.</param>
internal sealed record Sample(double[] Design, double[] Responses, Score Score, double[,]? Jacobian = null);
