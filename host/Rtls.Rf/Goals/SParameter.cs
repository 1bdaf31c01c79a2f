using System.Text.RegularExpressions;

namespace Rtls.Rf.Goals;

/// <summary>The S-parameter that a measure such as <c>worst_s21_db</c> or <c>worst_s10_2_db</c> names.</summary>
/// <param name="To">The receiving port, from 0.</param>
/// <param name="From">The driven port, from 0.</param>
internal readonly partial record struct SParameter(int To, int From)
{
    public static SParameter S11 => new(0, 0);

    /// <summary>The range of a sensible limit where nothing amplifies.</summary>
    public static (double Min, double Max) PassiveLimitsDb => (-200, 0);

    public string MeasureName => $"worst_{ToString().ToLowerInvariant()}_db";

    /// <summary>Null if the name is another measure's.</summary>
    /// <param name="measure">In lower case.</param>
    public static SParameter? NamedBy(string measure)
    {
        var match = WorstS().Match(measure);
        int Port(string group) => int.Parse(match.Groups[group].ValueSpan, provider: null) - 1;
        return match.Success ? new SParameter(Port("to"), Port("from")) : null;
    }

    public override string ToString() => To < 9 && From < 9 ? $"S{To + 1}{From + 1}" : $"S{To + 1}_{From + 1}";

    [GeneratedRegex(@"\Aworst_s(?:(?<to>[1-9])(?<from>[1-9])|(?<to>[1-9][0-9]?)_(?<from>[1-9][0-9]?))_db\z")]
    private static partial Regex WorstS();
}
