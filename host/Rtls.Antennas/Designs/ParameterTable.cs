using System.Globalization;
using System.Text;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Optimization;
using Rtls.Rf;

namespace Rtls.Antennas.Designs;

/// <summary>A design file's <c>[parameters]</c>, the names that follow from them, and the text that they stand in.</summary>
internal sealed class ParameterTable
{
    private readonly Range[] _startSpans;

    public ParameterTable(string text, TomlTable root)
    {
        var parameters = root.Find("parameters")?.AsTable();
        var entries = parameters is null ? [] : DesignParameter.ReadAll(parameters, "[derived]");
        Text = text;
        _startSpans = [.. entries.Select(entry => entry.Place.Span)];
        Scope = new Scope(parameters, root.Find("derived")?.AsTable());
        Items = [.. entries.Select(entry => entry.Parameter)];
        Start = [.. Items.Select(parameter => parameter.Start)];
        Starts = [.. root.Find("starts")?.AsArray().Select(ReadStart) ?? []];
    }

    /// <summary>The whole file.</summary>
    public string Text { get; }

    public Scope Scope { get; }

    /// <summary>In the order of the file, with each list spread out. Every list of values follows this order.</summary>
    public IReadOnlyList<DesignParameter> Items { get; }

    public IReadOnlyList<double> Start { get; }

    /// <summary>Other values to start from, which the file lists as <c>starts</c>.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Starts { get; }

    /// <summary>The items as the optimizer takes them.</summary>
    public Parameter[] Ranges => [.. Items.Select(p => new Parameter(p.Name, p.Min, p.Max) { DifferenceStep = p.Step })];

    /// <summary>What a recipe needs at these values.</summary>
    public double[] Slots(IReadOnlyList<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Count, Items.Count);
        return Scope.Evaluate(values);
    }

    /// <summary>Writes the file again with these start values, held to their bounds. All other text stays as it was.</summary>
    public void Write(string path, IReadOnlyList<double> start) => AtomicFile.Write(path, TextWith(start));

    /// <summary>The whole file, with one of <see cref="Starts"/> as its start values.</summary>
    /// <param name="number">From 1.</param>
    public string TextFromStart(int number, string path) => TextWith(Starts.ElementAtOrDefault(number - 1)
        ?? throw new InputException(
            $"There is no start {number}.",
            Starts.Count > 0 ? $"Choose one from 1 to {Starts.Count}." : "List some in the design, as starts = [[...], [...]].",
            path));

    private double[] ReadStart(TomlValue row) =>
        [.. row.AsArray(Items.Count).Zip(Items, (value, parameter) => value.AsNumber(parameter.Min, parameter.Max))];

    private string TextWith(IReadOnlyList<double> start)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(start.Count, Items.Count);
        var text = new StringBuilder(Text);

        // From the end, so that the places still to be edited do not move.
        foreach (var (i, span) in _startSpans.Index().OrderByDescending(entry => entry.Item.Start.Value))
        {
            double value = Math.Clamp(start[i], Items[i].Min, Items[i].Max);
            if (value != Start[i])
            {
                var (offset, length) = span.GetOffsetAndLength(Text.Length);
                text.Remove(offset, length).Insert(offset, value.ToString(CultureInfo.InvariantCulture));
            }
        }

        return text.ToString();
    }
}
