using Rtls.Files;
using Rtls.Files.Tables;
using Rtls.Files.Toml;
using Rtls.Rf.Networks;

namespace Rtls.External.Results;

/// <summary>A result as named columns of numbers: those of a CSV file, or a JSON object's numbers and lists.</summary>
internal sealed class ResultTable(string path)
{
    private readonly TomlValue[]? _json = path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
        ? [.. JsonFile.Parse(TextFile.ReadAll(path), path).Values]
        : null;

    /// <summary>Null if the file does not hold the quantity.</summary>
    public Curve? Find(Quantity quantity)
    {
        string key = TableHeader.KeyOf(quantity.Name);
        if (Open(quantity.Ports is null ? [key] : [$"{key}_re", $"{key}_db"]) is not { } table)
        {
            return null;
        }

        var curve = quantity.Ports is { } ports
            ? table.FindTrace(ports) is { } values ? Curve.Of(values) : null
            : table.Column(key) is { } real ? new Curve(real) : null;
        return curve is null ? null : curve with { Hz = table.FindFrequenciesHz() };
    }

    private static double[] Numbers(TomlValue value) =>
        value.IsArray ? [.. value.AsArray().Select(item => item.AsNumber())] : [value.AsNumber()];

    private SweepTable? Open(string[] keys)
    {
        try
        {
            return _json is null
                ? SweepTable.Open(path, keys)
                : new SweepTable([.. _json.Select(value => value.Key)], n => Numbers(_json[n]), path);
        }
        catch (InputException)
        {
            // This file is no table. Another may have the quantity.
            return null;
        }
    }
}
