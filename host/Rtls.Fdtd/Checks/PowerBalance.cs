using Rtls.Fdtd.Analysis;
using Rtls.Rf;
using Rtls.Rf.Networks;
using Rtls.Rf.Radiation;
using static System.FormattableString;

namespace Rtls.Fdtd.Checks;

/// <summary>
/// What the ports accept must be radiated or dissipated. The grid conserves power exactly, so a difference comes from outside
/// it: from an absorber that stands in the near field, or from a ring-down that was continued wrongly.
/// </summary>
internal static class PowerBalance
{
    public const string Remedy =
        "Sweep only the frequencies near it, which moves the absorber away from a small board, or use a finer mesh.";

    private const int Samples = 7;

    // The samples reach down to this share of the sweep's top. A board accepts next to nothing further down.
    private const double LowestShare = 0.05;

    // Summing the far field over the sphere is good to 1 or 2 % on the coarse mesh.
    private const double FarFieldShare = 0.03;

    // A pattern's efficiency counts as confirmed if the ports agree with it to this share.
    private const double ConfirmedShare = 0.1;

    // The substrate's loss is named if it is this far below the stated one, and matters by this share of the power.
    private const double LeastLossShare = 0.8;
    private const double NotableShare = 0.05;

    /// <summary>Looks across the sweep, and at the best match.</summary>
    /// <param name="tolerance">Of an S-parameter. That of its power is twice as much.</param>
    public static (double Imbalance, string? Warning) Check(
        Emission emission, Network network, double tolerance, CancellationToken cancellation)
    {
        var sweep = FrequencyBand.Around(network.FrequenciesHz);
        double lowHz = Math.Max(sweep.LowHz, LowestShare * sweep.HighHz);
        double bestHz = network.FrequenciesHz.Zip(network.TraceDb(0, 0)).MinBy(point => point.Second).First;
        var spreadHz = Enumerable.Range(0, Samples).Select(n => lowHz * Math.Pow(sweep.HighHz / lowHz, n / (Samples - 1.0)));
        var patterns = emission.At([.. spreadHz.Union([Math.Max(bestHz, lowHz)])], sphere: null, cancellation).Patterns;

        double Excess(Pattern pattern) => Imbalance(pattern) - (2 * tolerance) - (FarFieldShare * pattern.SpentShare);
        var worst = patterns.MaxBy(Excess)!;
        return (patterns.Max(Imbalance), Excess(worst) > 0
            ? $"{Describe(worst)} The S-parameters there are not resolved so finely. {Remedy}"
            : null);
    }

    /// <summary>Why a pattern's gain and efficiency are not to be trusted. Null if nothing speaks against them.</summary>
    /// <param name="lossShare">The model's loss tangent at the pattern's frequency, as a share of the stated one.</param>
    public static string? DoubtOf(Pattern pattern, double lossShare) =>
        Imbalance(pattern) > ConfirmedShare * pattern.SpentShare
            ? $"{Describe(pattern)} So this run cannot confirm the gain and efficiency there. {Remedy}"
        : lossShare < LeastLossShare && pattern.DissipatedShare.Value / lossShare > NotableShare * pattern.SpentShare
            ? Invariant($"At {Frequency.Format(pattern.FrequencyHz)} the model's substrate has only {lossShare:P0} of its ")
                + "stated loss, so the efficiency is too high. Centre the sweep on that frequency."
        : null;

    private static double Imbalance(Pattern pattern) => Math.Abs(pattern.AcceptedShare - pattern.SpentShare);

    private static string Describe(Pattern pattern) =>
        $"At {Frequency.Format(pattern.FrequencyHz)} the power does not balance: the board accepts "
        + $"{Percent(pattern.AcceptedShare)} of it, and radiates or dissipates {Percent(pattern.SpentShare)}.";

    private static string Percent(double share) => Invariant($"{100 * share:G3} %");
}
