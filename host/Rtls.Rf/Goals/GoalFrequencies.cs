using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Rf.Radiation;

namespace Rtls.Rf.Goals;

/// <summary>Where a goal holds: its <c>band</c>, <c>channels</c> and <c>at</c>, each in the order written.</summary>
/// <param name="Points">The samples of the band and of each channel, if the goal chooses them.</param>
internal sealed record GoalFrequencies(
    FrequencyBand? Band, IReadOnlyList<UwbChannel> Channels, IReadOnlyList<double> SpotsHz, int? Points)
{
    private const int MostPoints = 1001;

    private static readonly (string Key, string Example)[] Examples =
        [("band", "[\"3.1GHz\", \"10.6GHz\"]"), ("channels", "[5, 9]"), ("at", "[\"2.45GHz\"]")];

    public static string[] Keys { get; } = ["band", "channels", "at", "points"];

    /// <summary>The band and the channels, in which a goal holds between its samples too.</summary>
    public IReadOnlyList<FrequencyBand> Spans =>
        [.. Band is null ? [] : new[] { Band }, .. Channels.Select(channel => channel.Band)];

    /// <summary>The spans, and then each single frequency as a band of no width.</summary>
    public IReadOnlyList<FrequencyBand> Bands => [.. Spans, .. SpotsHz.Select(hz => new FrequencyBand(hz, hz))];

    public static GoalFrequencies Read(TomlTable table) => new(
        table.Find("band") is { } band ? FrequencyBand.Read(band) : null,
        [.. Items(table.Find("channels")).Select(UwbChannel.Read)],
        [.. Items(table.Find("at")).Select(item => item.Parse(Frequency.Parse))],
        table.Find("points")?.AsInteger(2, MostPoints));

    /// <summary>The error for a goal that needs frequencies and has none.</summary>
    /// <param name="keys">Those that its measure takes.</param>
    public static InputException Missing(TomlTable table, string[] keys) =>
        (table.Find("channels") ?? table.Find("at")) is { } empty
            ? empty.Error($"'{empty.Key}' has 0 items.", "Give one or more.")
            : table.Error(
                "The goal names no frequencies.",
                $"Add {string.Join(" or ", from e in Examples where keys.Contains(e.Key) select $"{e.Key} = {e.Example}")}.");

    /// <summary>Each band's samples in turn: as many as the goal asks for, or else the measure's usual ones.</summary>
    public double[] SamplesHz(Func<FrequencyBand, IEnumerable<double>> usualHz) =>
        [.. Bands.SelectMany(band => band.IsSingle ? [band.LowHz] : Points is { } points ? band.Sweep(points) : usualHz(band))];

    private static IReadOnlyList<TomlValue> Items(TomlValue? value) =>
        value is null ? [] : value.IsArray ? value.AsArray() : [value];
}
