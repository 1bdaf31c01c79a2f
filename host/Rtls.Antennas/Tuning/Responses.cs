using System.Numerics;
using Rtls.Antennas.Designs;
using Rtls.Files;
using Rtls.Optimization;
using Rtls.Rf;

namespace Rtls.Antennas.Tuning;

/// <summary>A design's goals in the optimizer's terms. The responses are complex S11 at each frequency, then the area.</summary>
internal sealed class Responses
{
    // Half a percent apart, a peak of S11 between two samples stays within the margin below.
    private const double Spacing = 0.005;
    private const double MarginDb = 0.02;

    private readonly Measure _worstS11;

    public Responses(Design design)
    {
        Band = design.Band ?? throw new InputException(
            "No goal says at which frequencies the antenna has to work.",
            "Add a [[goal]] with measure = \"worst_s11_db\" and band = [\"3.1GHz\", \"10.6GHz\"].",
            design.FilePath);
        FrequenciesHz = [.. design.Goals.SelectMany(goal => goal.Bands).SelectMany(band => band.SweepEvery(Spacing)).Distinct().Order()];
        _worstS11 = Measure.WorstMagnitude("worst_s11", Enumerable.Range(0, FrequenciesHz.Length).Select(f => 2 * f));
        Goal = Combine(design);
    }

    public FrequencyBand Band { get; }

    public double[] FrequenciesHz { get; }

    public Goal Goal { get; }

    public int Count => (2 * FrequenciesHz.Length) + 1;

    public static double[] Pack(Complex[] s11, double areaMm2) => [.. s11.SelectMany(s => new[] { s.Real, s.Imaginary }), areaMm2];

    public double WorstS11Db(double[] responses) => Physics.AmplitudeDb(_worstS11.Of(responses));

    private Goal Combine(Design design)
    {
        var goals = design.Goals.Select(goal => (Goal: goal, Measure: MeasureOf(goal))).ToArray();
        Limit[] limits = [.. goals.Where(g => g.Goal.AtMost is not null).Select(g => new Limit(
            g.Measure, g.Measure.IsMagnitude ? Math.Pow(10, (g.Goal.AtMost!.Value - MarginDb) / 20) : g.Goal.AtMost!.Value))];
        return goals.Where(g => g.Goal.AtMost is null).ToArray() switch
        {
            [] => new Goal(_worstS11, limits),
            [var only] => new Goal(only.Measure, limits),
            _ => throw new InputException(
                "More than one goal has no limit, and only one measure can be minimized.",
                "Give the others a limit with at_most.",
                design.FilePath),
        };
    }

    private Measure MeasureOf(DesignGoal goal) => goal.Measure == GoalMeasure.AreaMm2
        ? Measure.Largest("area", [Count - 1])
        : Measure.WorstMagnitude("s11", FrequenciesHz.Index().Where(f => goal.Bands.Any(b => b.Contains(f.Item))).Select(f => 2 * f.Index));
}
