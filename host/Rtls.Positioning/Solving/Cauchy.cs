namespace Rtls.Positioning.Solving;

/// <summary>The heavy-tailed error model, as functions of a residual's square over its variance.</summary>
internal static class Cauchy
{
    /// <summary>Beyond three standard deviations a measurement counts as disagreeing.</summary>
    public const double Outlier = 9;

    /// <summary>The usual width, which keeps 95 % of the efficiency of least squares on Gaussian noise.</summary>
    private const double WidthSquared = 2.385 * 2.385;

    public static double Weight(double square) => 1 / (1 + square / WidthSquared);

    /// <summary>On the scale of chi-square, which it equals for small residuals.</summary>
    public static double Cost(double square) => WidthSquared * Math.Log(1 + square / WidthSquared);
}
