using Rtls.Rf;

namespace Rtls.Antennas.Goals;

/// <summary>The largest distance from a target frequency to the deepest dip of S11 near it.</summary>
/// <param name="TargetsHz">Rising.</param>
internal sealed record ResonanceError(IReadOnlyList<double> TargetsHz) : GoalMeasure(Key, "MHz")
{
    public const string Key = "resonance_error_mhz";

    private const double ReachShare = 0.25;
    private const double Spacing = 0.002;

    public override string Description =>
        $"distance of the resonances from {string.Join(" and ", TargetsHz.Select(Frequency.Format))}";

    public override IReadOnlyList<FrequencyBand> Bands => [.. TargetsHz.Select(hz => new FrequencyBand(hz, hz))];

    public override IEnumerable<double> SweepHz => Enumerable.Range(0, TargetsHz.Count).SelectMany(Around);

    public override int TermCount => 2 * TargetsHz.Count;

    public override IEnumerable<double> Terms(Outcome outcome) =>
        from target in TargetsHz.Index()
        let errorMHz = (DipHz(outcome, Around(target.Index)) - target.Item) / 1e6
        from term in new[] { errorMHz, -errorMHz }
        select term;

    // Near a dip, the squared magnitude is a parabola. If the dip lies beyond the samples, the end nearest to it counts.
    private static double DipHz(Outcome outcome, double[] sweepHz)
    {
        double[] power = [.. sweepHz.Select(hz => Math.Pow(outcome.At(hz).Magnitude, 2))];
        int[] dips = [.. Enumerable.Range(1, power.Length - 2).Where(n => power[n] < power[n - 1] && power[n] <= power[n + 1])];
        if (dips.Length == 0)
        {
            return power[0] < power[^1] ? sweepHz[0] : sweepHz[^1];
        }

        int dip = dips.MinBy(n => power[n]);
        double offset = (power[dip - 1] - power[dip + 1]) / (2 * (power[dip - 1] + power[dip + 1] - (2 * power[dip])));
        return sweepHz[dip] + (offset * (sweepHz[1] - sweepHz[0]));
    }

    // Each target has its own stretch, which ends halfway to the next.
    private double[] Around(int target)
    {
        double hz = TargetsHz[target];
        double lowHz = Math.Max((1 - ReachShare) * hz, target > 0 ? (TargetsHz[target - 1] + hz) / 2 : 0);
        double highHz = Math.Min((1 + ReachShare) * hz, target + 1 < TargetsHz.Count ? (TargetsHz[target + 1] + hz) / 2 : 2 * hz);
        var stretch = new FrequencyBand(lowHz, highHz);
        return stretch.SweepEvery(Spacing) is { Length: > 4 } sweep ? sweep : stretch.Sweep(5);
    }
}
