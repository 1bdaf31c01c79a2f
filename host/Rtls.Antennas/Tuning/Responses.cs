using Rtls.Antennas.Designs;
using Rtls.Antennas.Goals;
using Rtls.Files;
using Rtls.Optimization;
using Rtls.Rf;
using Rtls.Rf.Radiation;

namespace Rtls.Antennas.Tuning;

/// <summary>
/// A design's goals in the optimizer's terms. The responses are the terms of each goal's measure in turn. Match and area
/// follow if no goal has them, to show progress by, and last comes the sweep in which resonances are looked for.
/// </summary>
internal sealed class Responses
{
    // A band that is no wider than this share of its centre stands for one resonance.
    private const double NarrowShare = 0.1;

    // How far a poor design's resonances may lie beyond the targets, and the spacing that does not step over one.
    private const double ReachShare = 0.35;
    private const double Spacing = 0.002;

    private readonly GoalMeasure[] _measures;
    private readonly Measure _match;
    private readonly Measure _area;
    private readonly double[] _resonanceSweepHz;

    /// <param name="seekResonances">If no goal names resonances, takes the narrow bands of the match for them.</param>
    public Responses(Design design, bool seekResonances = false)
    {
        Band = design.Band ?? throw new InputException(
            "No goal says at which frequencies the antenna has to work.",
            "Add a [[goal]] with measure = \"worst_s11_db\" and band = [\"3.1GHz\", \"10.6GHz\"].",
            design.FilePath);
        _measures = [.. design.Goals.Select(goal => goal.Measure).Union([design.Match, new Area()])];
        (_resonanceSweepHz, var targetsHz) = _measures.OfType<ResonanceError>().FirstOrDefault() is { } named
            ? ([.. named.SweepHz.Distinct().Order()], named.TargetsHz)
            : ResonancesOf(seekResonances ? design.Match.Bands : []);
        FrequenciesHz =
            [.. _measures.SelectMany(measure => measure.SweepHz).Union([Band.LowHz, Band.HighHz, .. _resonanceSweepHz]).Order()];
        FarFieldHz = [.. _measures.SelectMany(measure => measure.FarFieldHz).Distinct()];
        (_match, _area) = (PartsOf(design.Match)[0], PartsOf(new Area())[0]);
        Goal = Combine(design);

        int first = _measures.Sum(measure => measure.TermCount);
        Resonances = targetsHz.Count == 0
            ? null
            : new Resonances(_resonanceSweepHz, [.. _resonanceSweepHz.Select((_, f) => first + (2 * f))], targetsHz);
    }

    public FrequencyBand Band { get; }

    public double[] FrequenciesHz { get; }

    public double[] FarFieldHz { get; }

    public Goal Goal { get; }

    public Resonances? Resonances { get; }

    /// <summary>A coarse one if that holds every direction of every goal, since the far field costs as much as a run.</summary>
    public Sphere Sphere => new(180 / (_measures.OfType<RadiationMeasure>().SelectMany(measure => measure.Bearings)
        .All(bearing => bearing.PolarDeg % 15 == 0 && bearing.AzimuthDeg % 15 == 0) ? 15 : Bearing.StepDeg));

    public double[] Of(Outcome outcome) =>
    [
        .. _measures.SelectMany(measure => measure.Terms(outcome)),
        .. _resonanceSweepHz.Select(outcome.At).SelectMany(s => new[] { s.Real, s.Imaginary }),
    ];

    /// <summary>Where a measure's terms begin among the responses.</summary>
    public int FirstOf(GoalMeasure measure) => _measures.TakeWhile(m => m != measure).Sum(m => m.TermCount);

    public double WorstS11Db(double[] responses) => Physics.AmplitudeDb(_match.Of(responses));

    public double AreaMm2(double[] responses) => _area.Of(responses);

    private static (double[] SweepHz, IReadOnlyList<double> TargetsHz) ResonancesOf(IReadOnlyList<FrequencyBand> bands)
    {
        if (bands.Count == 0 || bands.Any(band => band.HighHz - band.LowHz > NarrowShare * (band.LowHz + band.HighHz) / 2))
        {
            return ([], []);
        }

        double[] targetsHz = [.. bands.Select(band => (band.LowHz + band.HighHz) / 2).Distinct().Order()];
        var reach = new FrequencyBand((1 - ReachShare) * targetsHz[0], (1 + ReachShare) * targetsHz[^1]);
        return (reach.SweepEvery(Spacing), targetsHz);
    }

    private Measure[] PartsOf(GoalMeasure measure) => measure.Parts(FirstOf(measure));

    private Goal Combine(Design design)
    {
        Limit[] limits = [.. design.Goals.Where(goal => goal.Limit is not null)
            .Select(goal => new Limit(PartsOf(goal.Measure)[0], goal.Measure.TermFor(goal.Limit!.Value)))];
        var wishes = design.Goals.Where(goal => goal.Limit is null)
            .Select(goal => (goal.Measure, goal.Weight, Parts: PartsOf(goal.Measure)))
            .DefaultIfEmpty((design.Match, 1, [_match])).ToArray();
        if (wishes.All(wish => wish.Parts.Length == 1))
        {
            return new Goal([.. wishes.Select(wish => new WeightedMeasure(wish.Parts[0], wish.Weight))], limits);
        }

        double Objective(double[] values)
        {
            int next = 0;
            return wishes.Sum(wish => wish.Weight * wish.Measure.Combine(values[next..(next += wish.Parts.Length)]));
        }

        return new Goal([.. wishes.SelectMany(wish => wish.Parts)], Objective, limits);
    }
}
