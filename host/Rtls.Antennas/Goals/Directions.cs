using Rtls.Files.Toml;

namespace Rtls.Antennas.Goals;

/// <summary>Reads a goal's <c>directions</c>.</summary>
internal static class Directions
{
    public const string Key = "directions";

    private const int MostBearings = 48;

    public static IReadOnlyList<Bearing> OrBroadside(TomlTable table) => Read(table, Bearing.Broadside);

    /// <summary>Two or more, and the horizon if the goal names none.</summary>
    public static IReadOnlyList<Bearing> Several(TomlTable table) => Several(table, Read(table, Bearing.Horizon));

    /// <summary>Two or more, each of which may have a third number, its weight.</summary>
    public static (IReadOnlyList<Bearing> Bearings, double[] Weights) Weighted(TomlTable table)
    {
        (Bearing Bearing, double Weight)[] weighted = table.Find(Key) is { IsArray: true } list
            ? [.. Items(list).Select(item => item.AsArray() is [_, _, var weight]
                ? (BearingOf(item.AsArray()), weight.AsNumber(1e-9, 1e9))
                : (BearingOf(item.AsArray(2)), 1))]
            : [.. Several(table).Select(bearing => (bearing, 1.0))];
        return (Several(table, [.. weighted.Select(w => w.Bearing)]), [.. weighted.Select(w => w.Weight)]);
    }

    private static IReadOnlyList<Bearing> Read(TomlTable table, IReadOnlyList<Bearing> usual) => table.Find(Key) switch
    {
        null => usual,
        { IsString: true } named => named.AsChoice("broadside", "horizon") == "horizon" ? Bearing.Horizon : Bearing.Broadside,
        var list => [.. Items(list).Select(item => BearingOf(item.AsArray(2))).Distinct()],
    };

    private static IReadOnlyList<TomlValue> Items(TomlValue list) => list.AsArray() is { Count: > 0 and <= MostBearings } items
        ? items
        : throw list.Error($"'{Key}' has {list.AsArray().Count} items.", $"Give from 1 to {MostBearings}.");

    private static IReadOnlyList<Bearing> Several(TomlTable table, IReadOnlyList<Bearing> bearings) =>
        bearings.Distinct().Count() > 1
            ? bearings
            : throw table[Key].Error("A spread needs two directions or more.", "Give more, or \"horizon\".");

    private static Bearing BearingOf(IReadOnlyList<TomlValue> angles)
    {
        static int Angle(TomlValue value, int min, int max) => value.AsInteger(min, max) is var deg && deg % Bearing.StepDeg == 0
            ? deg
            : throw value.Error($"The far field is known every {Bearing.StepDeg} degrees, and not at {deg}.", "Round the angle.");

        return new Bearing(Angle(angles[0], 0, 180), Angle(angles[1], -360, 360));
    }
}
