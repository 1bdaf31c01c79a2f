namespace Rtls.Rf.Goals;

/// <summary>One line in a kind of file's table of measures.</summary>
/// <param name="Limits">The range of a sensible limit; null for a measure that takes none.</param>
/// <param name="Keys">What it takes beside a limit, <c>maximize</c> and <c>weight</c>.</param>
/// <param name="Make">Makes the measure from a goal that has passed the common checks.</param>
internal sealed record MeasureKind<T>(string Name, (double Min, double Max)? Limits, string[] Keys, Func<GoalTable, T> Make)
{
    /// <summary>Null if each goal chooses. Measures that are better large are all named so.</summary>
    public bool? LargerIsBetter { get; init; } = Name.StartsWith("least_", StringComparison.Ordinal);

    /// <summary>Whether a name in lower case means this measure.</summary>
    public Predicate<string> Answers { get; init; } = name => name == Name;

    public bool NeedsFrequencies { get; init; } = Keys.Intersect(GoalFrequencies.Keys).Any();
}

internal static class MeasureKind
{
    /// <summary><c>worst_s11_db</c>, <c>worst_s21_db</c> and so on, which every kind of file has.</summary>
    /// <param name="ports">How many there are, if that is known before a simulation.</param>
    public static MeasureKind<T> Scattering<T>((double Min, double Max) limitsDb, int? ports, Func<GoalTable, SParameter, T> make)
    {
        T Make(GoalTable goal)
        {
            var named = SParameter.NamedBy(goal.Name)!.Value;
            int needed = Math.Max(named.To, named.From) + 1;

            // A file with no port at all is told so where its ports are read.
            return needed > 1 && needed > ports
                ? throw goal.Table["measure"].Error(
                    $"{named} needs {needed} ports, and the file has {ports}.", "Count the [[port]] tables from 1.")
                : make(goal, named);
        }

        return new(SParameter.S11.MeasureName, limitsDb, GoalFrequencies.Keys, Make)
        {
            LargerIsBetter = null,
            Answers = name => SParameter.NamedBy(name) is not null,
        };
    }
}
