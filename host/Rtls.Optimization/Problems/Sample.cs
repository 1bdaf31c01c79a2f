namespace Rtls.Optimization;

/// <summary>A valid design and what its simulation gave.</summary>
public sealed record Sample(double[] Design, double[] Responses, Score Score)
{
    /// <summary>The model's own, if the run was asked for it.</summary>
    internal double[,]? Jacobian { get; init; }
}
