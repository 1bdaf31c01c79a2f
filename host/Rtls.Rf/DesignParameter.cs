using Rtls.Files.Toml;
using static System.FormattableString;

namespace Rtls.Rf;

/// <summary>One number that an optimizer may change. A list's items are named <c>knots[1]</c> onwards.</summary>
/// <param name="Step">For the method that takes its finite differences from the user.</param>
internal sealed record DesignParameter(string Name, double Start, double Min, double Max, double? Step = null)
{
    private const int MostParameters = 1000;

    /// <summary>Reads a design's or a problem's <c>[parameters]</c>, with the place of each start value.</summary>
    /// <param name="home">Where a value belongs that is not to change.</param>
    public static (DesignParameter Parameter, TomlValue Place)[] ReadAll(TomlTable table, string home) =>
        table.Values.SelectMany(entry => Read(entry, home)).ToArray() is { Length: <= MostParameters } all
            ? all
            : throw table.Error($"There are over {MostParameters} parameters.", $"Move the fixed ones to {home}.");

    private static IEnumerable<(DesignParameter Parameter, TomlValue Place)> Read(TomlValue entry, string home)
    {
        if (!entry.IsTable)
        {
            throw entry.Error(
                $"The parameter '{entry.Key}' has no bounds.",
                $"Write it as {{ start = 2, min = 1, max = 3 }}, or move a fixed value to {home}.");
        }

        var table = entry.AsTable().AllowOnly("start", "min", "max", "step");
        bool isList = table["start"].IsArray;
        var starts = isList ? table["start"].AsArray() : [table["start"]];
        return starts.Select((start, i) =>
        {
            string name = isList ? $"{entry.Key}[{i + 1}]" : entry.Key;
            double? step = table.Find("step") is null ? null : Bound("step", i);
            var parameter = new DesignParameter(name, start.AsNumber(), Bound("min", i), Bound("max", i), step);
            return (parameter.Check(start, home), start);
        });

        double Bound(string key, int i) =>
            (isList && table[key].IsArray ? table[key].AsArray(starts.Count)[i] : table[key]).AsNumber();
    }

    private DesignParameter Check(TomlValue place, string home)
    {
        string bounds = Invariant($"{Min} to {Max}");
        if (Min >= Max || !double.IsFinite(Max - Min))
        {
            throw place.Error($"'{Name}' has the bounds {bounds}.", $"Put min below max, or move a fixed value to {home}.");
        }

        return Start >= Min && Start <= Max ? this : throw place.Error(
            Invariant($"'{Name}' starts at {Start}, outside its bounds, {bounds}."), "Move the start, or widen the bounds.");
    }
}
