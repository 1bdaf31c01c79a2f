using System.Text.RegularExpressions;
using Rtls.External.Results;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Rf;
using Rtls.Rf.Radiation;

namespace Rtls.External.Problems;

/// <summary>One <c>[[goal]]</c>: the worst value of a quantity, to keep within a limit or else to optimize.</summary>
/// <param name="Bands">Empty for all the values that the result holds.</param>
/// <param name="Limit">In the measure's own unit.</param>
internal sealed partial record ProblemGoal(
    string Measure, Quantity Quantity, IReadOnlyList<FrequencyBand> Bands, bool IsLowerBetter, double? Limit)
{
    public static IReadOnlyList<ProblemGoal> ReadAll(TomlTable root, IReadOnlyList<string> results)
    {
        List<ProblemGoal> goals = [];
        foreach (var table in root.Tables("goal"))
        {
            goals.Add(Read(table.AllowOnly("measure", "band", "channels", "at_most", "at_least", "maximize"), results));
            if (goals.Count(goal => goal.Limit is null) > 1)
            {
                throw table.Error(
                    "This is a second goal with no limit, and only one can be optimized.", "Add at_most or at_least.");
            }
        }

        return goals.Count > 0 ? goals : throw root.Error("There is no goal.", "Add a [[goal]] with a measure.");
    }

    private static ProblemGoal Read(TomlTable table, IReadOnlyList<string> results)
    {
        var quantity = ReadQuantity(table["measure"], results);
        var bands = table.Find("channels")?.AsArray().Select(channel => UwbChannel.Read(channel).Band).ToList() ?? [];
        if (table.Find("band") is { } band)
        {
            bands.Insert(0, FrequencyBand.Read(band));
        }

        if (quantity.Ports is not null && bands.Count == 0)
        {
            throw table.Error("The goal names no frequencies.", "Add band = [\"2.4GHz\", \"2.5GHz\"], or channels = [5, 9].");
        }

        var (atMost, atLeast, maximize) = (table.Find("at_most"), table.Find("at_least"), table.Find("maximize"));
        if (new[] { atMost, atLeast, maximize }.Count(key => key is not null) > 1)
        {
            throw table.Error("A goal takes one of at_most, at_least and maximize.", "Give each a [[goal]] of its own.");
        }

        double? limit = quantity.Ports is null ? (atMost ?? atLeast)?.AsNumber() : (atMost ?? atLeast)?.AsNumber(-200, 100);
        bool isLowerBetter = atLeast is null && maximize?.AsBoolean() != true;
        return new ProblemGoal(table["measure"].AsString().Trim(), quantity, bands, isLowerBetter, limit);
    }

    private static Quantity ReadQuantity(TomlValue value, IReadOnlyList<string> results)
    {
        string name = value.AsString().Trim().ToLowerInvariant();
        if (WorstS().Match(name) is { Success: true } match)
        {
            int Port(string group) => int.Parse(match.Groups[group].ValueSpan, provider: null);
            return Quantity.Scattering(Port("to"), Port("from"));
        }

        if (results.All(ResultReader.IsTouchstone))
        {
            throw value.Error(
                $"A Touchstone file holds no '{Spelling.Excerpt(name)}'.",
                "Use a measure such as worst_s11_db or worst_s21_db, or add a CSV or JSON result that holds it.");
        }

        return ParameterSet.PlainName().IsMatch(name)
            ? new Quantity(name, Ports: null)
            : throw value.Error($"'{Spelling.Excerpt(name)}' cannot name a measure.", "Use letters, digits and _ alone.");
    }

    [GeneratedRegex(@"\Aworst_s(?:(?<to>[1-9])(?<from>[1-9])|(?<to>[1-9][0-9]?)_(?<from>[1-9][0-9]?))_db\z")]
    private static partial Regex WorstS();
}
