using Rtls.Files;
using Rtls.Files.Toml;

namespace Rtls.Rf.Goals;

/// <summary>A <c>[[goal]]</c> of any kind of file, as docs/goals.md describes it.</summary>
/// <param name="Table">For the keys that are the measure's own.</param>
/// <param name="Name">The measure's, in lower case.</param>
/// <param name="Limit">In the measure's own unit.</param>
/// <param name="Weight">Its share in the objective, if it has no limit.</param>
internal sealed record GoalTable(
    TomlTable Table, string Name, GoalFrequencies Frequencies, bool LargerIsBetter, double? Limit, double Weight)
{
    public const double UsualWeight = 1;

    private static readonly string[] Aims = ["at_most", "at_least", "maximize"];
    private static readonly string[] CommonKeys = ["measure", "weight", .. Aims];

    /// <param name="kinds">The measures of this kind of file. The first that answers to the name is taken.</param>
    /// <param name="warn">For a format that allows <c>points</c> with no band. Without it, that is an error.</param>
    public static (T Measure, GoalTable Goal) Read<T>(
        TomlTable table, IReadOnlyList<MeasureKind<T>> kinds, Action<string>? warn = null)
    {
        table.AllowOnly([.. CommonKeys, .. kinds.SelectMany(kind => kind.Keys).Distinct()]);
        string name = table["measure"].AsString().Trim().ToLowerInvariant();
        var kind = kinds.FirstOrDefault(kind => kind.Answers(name)) ?? throw table["measure"].Error(
            $"There is no measure '{Spelling.Excerpt(name)}'.", Spelling.Suggest(name, kinds.Select(kind => kind.Name)));
        CheckKeys(table, name, kind.Keys);

        var frequencies = GoalFrequencies.Read(table);
        if (kind.NeedsFrequencies && frequencies.Bands.Count == 0)
        {
            throw GoalFrequencies.Missing(table, kind.Keys);
        }

        if (frequencies is { Points: not null, Spans: [] })
        {
            var idle = table["points"].Error("'points' samples a band or channels, and the goal has neither.", "Remove it.");
            (warn ?? throw idle)(idle.Message);
        }

        var (largerIsBetter, limit) = ReadAim(table, name, kind);
        var goal = new GoalTable(table, name, frequencies, largerIsBetter, limit, ReadWeight(table, limit));
        return (kind.Make(goal), goal);
    }

    private static void CheckKeys(TomlTable table, string name, string[] ownKeys)
    {
        if (table.Values.FirstOrDefault(value => !CommonKeys.Contains(value.Key) && !ownKeys.Contains(value.Key)) is { } other)
        {
            throw other.Error(
                $"'{other.Key}' does not apply to {name}.",
                ownKeys.Length == 0 ? "Remove it." : $"Remove it. This measure takes: {string.Join(", ", ownKeys)}.");
        }
    }

    private static (bool LargerIsBetter, double? Limit) ReadAim<T>(TomlTable table, string name, MeasureKind<T> kind)
    {
        TomlValue[] aims = [.. table.Values.Where(value => Aims.Contains(value.Key))];
        if (aims is not [var aim])
        {
            return aims is []
                ? (kind.LargerIsBetter ?? false, null)
                : throw table.Error("A goal takes one of at_most, at_least and maximize.", "Give each a [[goal]] of its own.");
        }

        bool isLimit = aim.Key != "maximize", larger = isLimit ? aim.Key == "at_least" : aim.AsBoolean();
        if (isLimit && kind.Limits is null)
        {
            throw aim.Error($"'{aim.Key}' does not apply to {name}, which takes no limit.", "Remove it.");
        }

        if (kind.LargerIsBetter is { } always && always != larger)
        {
            throw aim.Error(
                $"'{aim.Key}' works against {name}, which is better {(always ? "large" : "small")}.",
                kind.Limits is null ? "Remove it." : $"Remove it, or set a limit with {(always ? "at_least" : "at_most")}.");
        }

        return (larger, isLimit && kind.Limits is var (min, max) ? aim.AsNumber(min, max) : null);
    }

    private static double ReadWeight(TomlTable table, double? limit) => table.Find("weight") switch
    {
        null => UsualWeight,
        var weight when limit is null => weight.AsNumber(1e-9, 1e9),
        var weight => throw weight.Error("A goal with a limit is met or not, so it has no weight.", "Remove one of the two."),
    };
}
