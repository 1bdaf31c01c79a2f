using Rtls.Optimization;
using Rtls.Rf;

namespace Rtls.Antennas.Goals;

/// <summary>
/// Objective (14) of Bekasiewicz (2023): the footprint, with a penalty on missing the match. The printed factor 2 is left
/// out, since only then does it give the paper's own Table V.
/// </summary>
internal sealed record PenalizedArea(WorstS11 Match, double TargetDb, double TargetMm2, double Beta) : GoalMeasure(Key, "mm²")
{
    public const string Key = "penalized_area_mm2";

    public override string Description => $"footprint, penalized by the {Match.Description}";

    public override IReadOnlyList<FrequencyBand> Bands => Match.Bands;

    public override IEnumerable<double> SweepHz => Match.SweepHz;

    public override int TermCount => Match.TermCount + 1;

    public override IEnumerable<double> Terms(Outcome outcome) => Match.Terms(outcome).Append(outcome.Board.AreaMm2);

    public override Measure[] Parts(int first) => [.. Match.Parts(first), Measure.Largest(Name, [first + Match.TermCount])];

    public override double Combine(double[] parts) => Of(Physics.AmplitudeDb(parts[0]), parts[1]);

    public override double Figure(Outcome outcome) => Of(Match.Figure(outcome), outcome.Board.AreaMm2);

    public double Of(double worstDb, double areaMm2)
    {
        double c1 = Math.Pow(Math.Max((worstDb - TargetDb) / Math.Abs(TargetDb), 0), 2);
        double c2 = Math.Max((TargetMm2 - areaMm2) / TargetMm2, 0);
        double c3 = Math.Abs(areaMm2 - TargetMm2) / Math.Max(Math.Abs(worstDb - TargetDb), 1e-2);
        return areaMm2 + (Beta * c1 * (1 + (c2 * c3)));
    }
}
