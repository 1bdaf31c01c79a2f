using System.Numerics;
using Rtls.Files;
using Rtls.Files.Tables;
using Rtls.Rf.Goals;

namespace Rtls.Rf.Networks;

/// <summary>Frequencies and S-parameters as named columns of numbers, as analysers, simulators and people save them.</summary>
/// <param name="numbers">Reads the column of one of the names.</param>
/// <param name="line">That of the header, if there is one.</param>
internal sealed class SweepTable(IReadOnlyList<string> names, Func<int, double[]> numbers, string path, int? line = null)
{
    // In kilohertz this would be 100 GHz, so a sweep that reaches it is in hertz.
    private const double SurelyHz = 1e8;
    private const string Naming = "Name the columns like Frequency (GHz), S11 (dB) and S11 (deg), or s11_re and s11_im.";

    // Those with a unit come first.
    private static readonly (string Key, double? Hz)[] FrequencyKeys =
    [
        .. from unit in new (string Suffix, double? Hz)[] { ("_hz", 1), ("_khz", 1e3), ("_mhz", 1e6), ("_ghz", 1e9), ("", null) }
           from word in (string[])["frequency", "freq", "f", "stimulus", "frequency_in"]
           select (word + unit.Suffix, unit.Hz),
    ];

    private readonly ColumnMeaning?[] _meanings = [.. names.Select(ColumnMeaning.Of)];
    private readonly List<string> _doubts = [];

    /// <summary>Sentences for the user on what reading has had to assume so far, each starting with the file's name.</summary>
    public IReadOnlyList<string> Doubts => _doubts;

    /// <summary>Those that some column is part of.</summary>
    public IEnumerable<SParameter> Parameters => Enumerable.Range(0, names.Count).Select(OwnerOf).OfType<SParameter>().Distinct();

    /// <summary>A text table or workbook, from the line that names a key or else the frequency. Null if none does.</summary>
    public static SweepTable? Open(string path, params IEnumerable<string> keys) =>
        keys.Concat(FrequencyKeys.Select(frequency => frequency.Key))
            .Select(key => TableColumns.Find(path, key) is { } columns
                ? new SweepTable(columns.Names, columns.Numbers, path, columns.Line)
                : null)
            .FirstOrDefault(table => table is not null);

    /// <summary>A table that holds frequencies and some S-parameter.</summary>
    public static SweepTable Require(string path) => Open(path) switch
    {
        null => throw new InputException("No line names a column of frequencies.", Naming, path),
        var table => table.Parameters.Any() ? table : throw table.Error("No column is named as an S-parameter.", Naming),
    };

    /// <summary>The column whose name has this <see cref="TableHeader.KeyOf"/>, if there is one.</summary>
    public double[]? Column(string key) => Only(n => TableHeader.KeyOf(names[n]) == key) is { } index ? numbers(index) : null;

    /// <summary>Null if no column gives them with a unit.</summary>
    public double[]? FindFrequenciesHz() => FrequencyKeys.Where(frequency => frequency.Hz is not null)
        .Select(frequency => Column(frequency.Key)?.Select(value => value * frequency.Hz!.Value).ToArray())
        .FirstOrDefault(hz => hz is not null);

    public double[] RequireFrequenciesHz() => FindFrequenciesHz()
        ?? FrequencyKeys.Select(frequency => Column(frequency.Key)).FirstOrDefault(values => values?.Max() >= SurelyHz)
        ?? throw Error(
            "The frequencies have no unit, and are too low to be surely in Hz.", "Add it to the name, as in Frequency (MHz).");

    /// <summary>
    /// From columns whose names leave no doubt, with a phase of zero where there is none. Null if they give neither both
    /// parts nor a magnitude.
    /// </summary>
    public Complex[]? FindTrace(SParameter parameter) =>
        Trace(parameter, form => form == ColumnForm.Phase ? null : Named(parameter, form))?.Values;

    /// <summary>Likewise, but for a table that holds nothing else, where a column such as "Phase" counts too.</summary>
    /// <param name="parameter">One of <see cref="Parameters"/>.</param>
    public (Complex[] Values, bool IsInDb) RequireTrace(SParameter parameter) =>
        Trace(parameter, form => Named(parameter, form) ?? Unnamed(parameter, form)) ?? throw Error(
            Named(parameter, ColumnForm.Unstated) is { } bare
                ? $"Column {Quoted(bare)} does not say whether it holds decibels, a magnitude or a real part."
                : $"{parameter} has neither a magnitude nor both a real and an imaginary part.",
            Naming);

    private (Complex[] Values, bool IsInDb)? Trace(SParameter parameter, Func<ColumnForm, int?> part)
    {
        if (part(ColumnForm.Real) is { } real && part(ColumnForm.Imaginary) is { } imaginary)
        {
            return (Pair(numbers(real), numbers(imaginary), (re, im) => new Complex(re, im)), false);
        }

        foreach (var form in (ColumnForm[])[ColumnForm.Decibels, ColumnForm.Magnitude, ColumnForm.Loss, ColumnForm.Vswr])
        {
            if (part(form) is { } column)
            {
                double[] magnitudes = Magnitudes(column, form), degrees = Degrees(part) ?? new double[magnitudes.Length];
                return (Pair(magnitudes, degrees, TouchstoneOptions.Polar), form is ColumnForm.Decibels or ColumnForm.Loss);
            }
        }

        return null;

        Complex[] Pair(double[] first, double[] second, Func<double, double, Complex> join) => first.Length == second.Length
            ? [.. first.Zip(second, join)]
            : throw Error($"The two parts of {parameter.ToString().ToLowerInvariant()} differ in length.",
                "Give both for every frequency.");
    }

    // A column such as "Phase" belongs to the parameter named last before it, or else to S11.
    private SParameter? OwnerOf(int column) => _meanings[column] is null
        ? null
        : _meanings.Take(column + 1).Select(meaning => meaning?.Parameter).LastOrDefault(named => named is not null)
            ?? SParameter.S11;

    private int? Named(SParameter parameter, ColumnForm form) => Only(n => _meanings[n] == new ColumnMeaning(parameter, form));

    private int? Unnamed(SParameter parameter, ColumnForm form)
    {
        int? found = Only(n => _meanings[n]?.Form == form && OwnerOf(n) == parameter);
        if (found is { } column)
        {
            Doubt($"Column {Quoted(column)} names no S-parameter, and is taken for {parameter}.", "Rename it if it is another.");
        }

        return found;
    }

    private double[] Magnitudes(int column, ColumnForm form) => (form, numbers(column)) switch
    {
        (ColumnForm.Decibels, var db) => Array.ConvertAll(db, Physics.AmplitudeRatio),
        (ColumnForm.Loss, var db) => Array.ConvertAll(db, loss => Physics.AmplitudeRatio(-loss)),
        (ColumnForm.Vswr, var ratios) => ratios.Min() >= 1
            ? Array.ConvertAll(ratios, ratio => (ratio - 1) / (ratio + 1))
            : throw Error($"Column {Quoted(column)} has values below 1, which no VSWR has.", "Check its name and its values."),
        (_, var magnitudes) => magnitudes.Min() >= 0
            ? magnitudes
            : throw Error($"Column {Quoted(column)} has negative magnitudes.", "If they are decibels, add (dB) to its name."),
    };

    private double[]? Degrees(Func<ColumnForm, int?> part)
    {
        if (part(ColumnForm.Degrees) is { } degrees)
        {
            return numbers(degrees);
        }

        if (part(ColumnForm.Radians) is { } radians)
        {
            return Array.ConvertAll(numbers(radians), double.RadiansToDegrees);
        }

        if (part(ColumnForm.Phase) is not { } column)
        {
            return null;
        }

        double[] phases = numbers(column);
        const string Remedy = "Add (deg) or (rad) to its name.";
        if (phases.All(phase => Math.Abs(phase) <= Math.Tau) && phases.Distinct().Count() > 1)
        {
            throw Error($"Column {Quoted(column)} may be in radians or in degrees.", Remedy);
        }

        // Only degrees jump so far where they wrap round.
        if (phases.Distinct().Count() > 1 && !phases.Zip(phases.Skip(1)).Any(pair => Math.Abs(pair.First - pair.Second) > 180))
        {
            Doubt($"Column {Quoted(column)} has no unit, and is taken to be in degrees.", Remedy);
        }

        return phases;
    }

    private int? Only(Func<int, bool> matches) => Enumerable.Range(0, names.Count).Where(matches).ToList() switch
    {
        [] => null,
        [var only] => only,
        var several => throw Error(
            $"Columns {string.Join(" and ", several.Select(n => $"{n + 1} ({names[n]})"))} give the same thing.",
            "Remove all but one."),
    };

    private string Quoted(int column) => TableReader.Quote(names[column]);

    private InputException Error(string cause, string remedy) => new(cause, remedy, path, line);

    private void Doubt(string cause, string remedy) => _doubts.Add(Error(cause, remedy).Message);
}
