using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Optimization;
using Rtls.Rf;
using static System.FormattableString;

namespace Rtls.External.Problems;

/// <summary>A problem's <c>[parameters]</c>, with each list spread out into <c>knots[1]</c> onwards.</summary>
internal sealed partial class ParameterSet
{
    private readonly DesignParameter[] _items;

    public ParameterSet(TomlTable table)
    {
        if (table.Values.FirstOrDefault(entry => !PlainName().IsMatch(entry.Key)) is { } odd)
        {
            throw odd.Error($"'{Spelling.Excerpt(odd.Key)}' cannot name a parameter.", "Use letters, digits and _ alone.");
        }

        _items = [.. DesignParameter.ReadAll(table, "your model").Select(entry => CheckStep(entry.Parameter, entry.Place))];
        All = _items.Length > 0
            ? [.. _items.Select(p => new Parameter(p.Name, p.Min, p.Max) { DifferenceStep = p.Step })]
            : throw table.Error("There are 0 parameters.", "Give one or more.");
    }

    public IReadOnlyList<Parameter> All { get; }

    public double[] Start => [.. _items.Select(parameter => parameter.Start)];

    /// <summary>A name that any simulator's language can take.</summary>
    [GeneratedRegex(@"\A[A-Za-z_][A-Za-z0-9_]*\z")]
    public static partial Regex PlainName();

    /// <summary>A design as the simulator gets it: a number or a list under each name.</summary>
    public JsonObject ToJson(double[] design) => new(
        from pair in All.Zip(design)
        group pair by pair.First.Name.Split('[')[0] into named
        select KeyValuePair.Create(named.Key, named.First().First.Name == named.Key
            ? (JsonNode?)named.First().Second
            : new JsonArray([.. named.Select(item => (JsonNode)item.Second)])));

    private static DesignParameter CheckStep(DesignParameter p, TomlValue place) => p.Step <= 0 || p.Step > (p.Max - p.Min) / 2
        ? throw place.Error(Invariant($"'{p.Name}' has the step {p.Step}."), "Give a positive one, of at most half its range.")
        : p;
}
