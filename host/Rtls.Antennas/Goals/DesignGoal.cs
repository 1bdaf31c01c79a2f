using Rtls.Files.Toml;
using Rtls.Rf.Goals;

namespace Rtls.Antennas.Goals;

/// <summary>An antenna's <c>[[goal]]</c>: a measure to keep within a limit, or else to make as good as it can be.</summary>
/// <param name="Limit">In the measure's own unit.</param>
/// <param name="Weight">Its share in the objective, if it has no limit.</param>
internal sealed record DesignGoal(GoalMeasure Measure, double? Limit, double Weight)
{
    private static readonly string[] PatternKeys = [.. GoalFrequencies.Keys, Directions.Key];
    private static readonly string[] PulseKeys = ["channels", Directions.Key];

    /// <summary>The solver knows how the S-parameters scatter from board to board, but not how the far field does.</summary>
    public bool CountsForYield => Limit is not null && Measure.SweepHz.Any();

    /// <param name="ports">The board's, if the goal is read with its design.</param>
    public static DesignGoal Read(TomlTable table, int? ports = null)
    {
        var (measure, goal) = GoalTable.Read(table, Kinds(ports));
        return new DesignGoal(measure, goal.Limit, goal.Weight);
    }

    public bool IsMetBy(Outcome outcome) =>
        Limit is not { } limit || (Measure.LargerIsBetter ? Measure.Figure(outcome) >= limit : Measure.Figure(outcome) <= limit);

    private static MeasureKind<GoalMeasure>[] Kinds(int? ports) =>
    [
        MeasureKind.Scattering<GoalMeasure>(SParameter.PassiveLimitsDb, ports, (g, s) =>
            g.LargerIsBetter ? new LeastScattering(s, Where(g)) : WorstScattering.Of(s, Where(g))),
        new(ResonanceError.Key, (0, 1e5), ["at"], g => new ResonanceError([.. g.Frequencies.SpotsHz.Distinct().Order()])),
        new(Area.Key, (1, 1e8), [], _ => new Area()),
        new(EdgeLength.Key, (1, 1e6), [], _ => new EdgeLength()),
        new(LeastGain.Key, (-40, 40), PatternKeys, g => new LeastGain(Where(g), Directions.OrBroadside(g.Table))),
        new(GainRipple.Key, (0, 60), PatternKeys, g => new GainRipple(Where(g), Directions.Several(g.Table))),
        new(AxialRatio.Key, (0, 40), [.. PatternKeys, "hand"], g =>
            new AxialRatio(Where(g), Directions.OrBroadside(g.Table), g.Table["hand"].AsChoice("right", "left") == "right")),
        new(DelaySpread.Key, (0, 1e4), PulseKeys, g => new DelaySpread(Where(g), Directions.Several(g.Table))),
        new(DelayRms.Key, (0, 1e4), PulseKeys, g => DelayRms.Of(Where(g), Directions.Weighted(g.Table))),
        new(Narrowest.TraceKey, (0.01, 10), [], g => new Narrowest(IsCopper: true, 2 * g.Table["at_least"].AsNumber())),
        new(Narrowest.GapKey, (0.01, 10), [], g => new Narrowest(IsCopper: false, 2 * g.Table["at_least"].AsNumber())),
        new(PenalizedArea.Key, null, [.. GoalFrequencies.Keys, "target_s11_db", "target_area_mm2", "beta"], g =>
            new PenalizedArea(
                WorstS11.Of(Where(g)),
                g.Table.Find("target_s11_db")?.AsNumber(-60, -1) ?? -10,
                g.Table["target_area_mm2"].AsNumber(1, 1e8),
                g.Table.Find("beta")?.AsNumber(0, 1e9) ?? 1000)),
    ];

    // A channel that is named twice would cost its far fields twice.
    private static GoalFrequencies Where(GoalTable goal) =>
        goal.Frequencies with { Channels = [.. goal.Frequencies.Channels.Distinct()] };
}
