using Rtls.Files.Toml;
using Rtls.Rf;
using Rtls.Rf.Circuits;
using Rtls.Rf.Goals;

namespace Rtls.Antennas.Circuits;

/// <summary>A circuit's <c>[[goal]]</c>: a measure to keep within a limit, or else to make as good as it can be.</summary>
/// <param name="Limit">In the measure's own unit.</param>
internal sealed record CircuitGoal(CircuitMeasure Measure, double? Limit, double Weight)
{
    private const int UsualPoints = 101;

    // In decibels or percent: room for a peak between two samples of a band.
    private const double Margin = 0.02;

    /// <summary>The largest term that the optimizer may leave, if there is a limit.</summary>
    public double? LargestTerm => Limit is { } limit
        ? Measure.TermFor(limit + ((Measure.LargerIsBetter ? 1 : -1) * (Measure.Spans.Count == 0 ? 0 : MarginAt(limit))))
        : null;

    public static CircuitGoal Read(TomlTable table, Circuit circuit, Action<string> warn)
    {
        var (measure, goal) = GoalTable.Read(table, Kinds(circuit), warn);
        var placed = measure with { Bands = goal.Frequencies.Bands, Spans = goal.Frequencies.Spans };
        return new CircuitGoal(placed, goal.Limit, goal.Weight);
    }

    public bool IsMetBy(CircuitResponse response) =>
        Limit is not { } limit || Measure.TermFor(Measure.Figure(response)) <= Measure.TermFor(limit);

    private static MeasureKind<CircuitMeasure>[] Kinds(Circuit circuit) =>
    [
        MeasureKind.Scattering<CircuitMeasure>(SParameter.PassiveLimitsDb, circuit.Ports.Count, (g, s) =>
            g.LargerIsBetter ? new LeastWave(s.MeasureName, s, Sweep(g)) : new WorstWave(s.MeasureName, s, Sweep(g))),
        new(WorstWave.LeakKey, SParameter.PassiveLimitsDb, [.. GoalFrequencies.Keys, "port"], g =>
            new WorstWave(g.Name, new SParameter(Port(g.Table["port"], circuit), 0), Sweep(g))),
        new(LeastWave.TransmissionKey, SParameter.PassiveLimitsDb, [.. GoalFrequencies.Keys, "port"], g =>
            new LeastWave(g.Name, new SParameter(Port(g.Table["port"], circuit), 0), Sweep(g))),
        new(SplitError.Key, (0, 60), [.. GoalFrequencies.Keys, "ports"], g =>
            g.Table["ports"].AsArray(2).Select(port => Port(port, circuit)).ToArray() is [var one, var other] && one != other
                ? new SplitError(one, other, Sweep(g))
                : throw g.Table["ports"].Error("The split is between a port and itself.", "Name two different ports.")),
        new(Bandwidth.Key, (0, 1e6), ["centre", "level_db", "isolated"], g => new Bandwidth(
            g.Table.Find("isolated") is { } isolated ? [0, Port(isolated, circuit)] : [0],
            g.Table["centre"].Parse(Frequency.Parse),
            g.Table["level_db"].AsNumber(-100, -1))),
        new(LeastEfficiency.Key, (0, 100), GoalFrequencies.Keys, g => circuit.Load is not null
            ? new LeastEfficiency(Sweep(g))
            : throw g.Table["measure"].Error("The circuit has no DC output.", "Give it diodes and a [load].")),
    ];

    private static double MarginAt(double limit) => Math.Min(Margin, Math.Abs(limit) / 10);

    private static int Port(TomlValue value, Circuit circuit) =>
        value.AsInteger() is var port && port >= 2 && port <= circuit.Ports.Count
            ? port - 1
            : throw value.Error(
                $"'{value.Key}' cannot be {port}: the first port is driven, and the circuit has {circuit.Ports.Count}.",
                "Name another port, counting the [[port]] tables from 1.");

    private static double[] Sweep(GoalTable goal) =>
        [.. goal.Frequencies.SamplesHz(band => band.Sweep(UsualPoints)).Distinct().Order()];
}
