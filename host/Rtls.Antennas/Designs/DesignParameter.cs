using Rtls.Files.Toml;

namespace Rtls.Antennas.Designs;

/// <summary>One number that an optimizer may change. A list's items are named <c>knots[1]</c> onwards.</summary>
/// <param name="Step">For the method that takes its finite differences from the user.</param>
internal sealed record DesignParameter(string Name, double Start, double Min, double Max, double? Step = null)
{
    /// <summary>Reads one entry of <c>[parameters]</c>, and tells where each start value stands in the text.</summary>
    public static IEnumerable<(DesignParameter Parameter, Range StartSpan)> Read(TomlValue entry)
    {
        if (!entry.IsTable)
        {
            throw entry.Error(
                $"The parameter '{entry.Key}' has no bounds.",
                "Write it as { start = 2, min = 1, max = 3 }, or move a fixed value to [derived].");
        }

        var table = entry.AsTable().AllowOnly("start", "min", "max", "step");
        bool isList = table["start"].IsArray;
        var starts = isList ? table["start"].AsArray() : [table["start"]];
        return starts.Select((start, i) =>
        {
            string name = isList ? $"{entry.Key}[{i + 1}]" : entry.Key;
            double? step = table.Find("step") is null ? null : Bound("step", i);
            return (new DesignParameter(name, start.AsNumber(), Bound("min", i), Bound("max", i), step).Check(start), start.Span);
        });

        double Bound(string key, int i) =>
            (isList && table[key].IsArray ? table[key].AsArray(starts.Count)[i] : table[key]).AsNumber();
    }

    private DesignParameter Check(TomlValue place)
    {
        string bounds = FormattableString.Invariant($"{Min} to {Max}");
        if (Min >= Max)
        {
            throw place.Error($"'{Name}' has the bounds {bounds}.", "Put min below max, or move a fixed value to [derived].");
        }

        return Start >= Min && Start <= Max
            ? this
            : throw place.Error($"'{Name}' starts outside its bounds, {bounds}.", "Move the start, or widen the bounds.");
    }
}
