using Rtls.External.Results;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Rf;
using Rtls.Rf.Goals;

namespace Rtls.External.Problems;

/// <summary>A problem's <c>[[goal]]</c>: the worst value of a quantity, to keep within a limit or else to optimize.</summary>
/// <param name="Measure">As the file spells it, which is how results and the journal's hash have it.</param>
/// <param name="Limit">In the measure's own unit.</param>
internal sealed record ProblemGoal(
    string Measure, Quantity Quantity, GoalFrequencies Frequencies, bool IsLowerBetter, double? Limit, double Weight)
{
    // An outside simulator may model an amplifier.
    private const double MostGainDb = 100;

    /// <summary>Empty for all the values that the result holds.</summary>
    public IReadOnlyList<FrequencyBand> Bands => Frequencies.Bands;

    public static IReadOnlyList<ProblemGoal> ReadAll(TomlTable root, IReadOnlyList<string> results) =>
        root.Tables("goal") is { Count: > 0 } tables
            ? [.. tables.Select(table => Read(table, results))]
            : throw root.Error("There is no goal.", "Add a [[goal]] with a measure.");

    private static ProblemGoal Read(TomlTable table, IReadOnlyList<string> results)
    {
        var (quantity, goal) = GoalTable.Read(table, Kinds(results));
        return new ProblemGoal(
            table["measure"].AsString().Trim(), quantity, goal.Frequencies, !goal.LargerIsBetter, goal.Limit, goal.Weight);
    }

    private static MeasureKind<Quantity>[] Kinds(IReadOnlyList<string> results) =>
    [
        MeasureKind.Scattering((SParameter.PassiveLimitsDb.Min, MostGainDb), ports: null, (_, s) => Quantity.Scattering(s)),
        new("a result's column", (double.MinValue, double.MaxValue), GoalFrequencies.Keys, goal => Column(goal, results))
        {
            Answers = _ => true,
            LargerIsBetter = null,
            NeedsFrequencies = false,
        },
    ];

    private static Quantity Column(GoalTable goal, IReadOnlyList<string> results)
    {
        var (value, shown) = (goal.Table["measure"], Spelling.Excerpt(goal.Name));
        if (results.All(ResultReader.IsTouchstone))
        {
            throw value.Error(
                $"A Touchstone file holds no '{shown}'.",
                "Use a measure such as worst_s11_db or worst_s21_db, or add a CSV or JSON result that holds it.");
        }

        return ParameterSet.PlainName().IsMatch(goal.Name)
            ? new Quantity(goal.Name, Ports: null)
            : throw value.Error($"'{shown}' cannot name a measure.", "Use letters, digits and _ alone.");
    }
}
