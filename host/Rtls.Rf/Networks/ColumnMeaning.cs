using System.Text.RegularExpressions;
using Rtls.Files.Tables;
using Rtls.Rf.Goals;

namespace Rtls.Rf.Networks;

/// <summary>What a column gives of an S-parameter.</summary>
internal enum ColumnForm
{
    /// <summary>The name gives only the parameter.</summary>
    Unstated,
    Real,
    Imaginary,
    Decibels,
    Magnitude,

    /// <summary>A return loss or insertion loss: decibels with the other sign.</summary>
    Loss,
    Vswr,
    Degrees,
    Radians,

    /// <summary>In a unit that the name does not give.</summary>
    Phase,
}

/// <summary>What a column's name says, as in <c>s11_re</c>, <c>S21 Log Mag (dB)</c>, <c>dB(S(2,1))</c> or <c>VSWR</c>.</summary>
/// <param name="Parameter">Null if the name gives only the form.</param>
internal sealed partial record ColumnMeaning(SParameter? Parameter, ColumnForm Form)
{
    // The first that a name has decides, so that "Magnitude (dB)" is in decibels.
    private static readonly (ColumnForm Form, string[] Words)[] Forms =
    [
        (ColumnForm.Vswr, ["vswr", "swr"]),
        (ColumnForm.Loss, ["loss", "returnloss", "insertionloss", "rl", "il"]),
        (ColumnForm.Radians, ["rad", "radians"]),
        (ColumnForm.Degrees, ["deg", "degree", "degrees"]),
        (ColumnForm.Phase, ["phase", "ang", "angle", "arg"]),
        (ColumnForm.Decibels, ["db", "log", "logmag", "mlog"]),
        (ColumnForm.Real, ["re", "real"]),
        (ColumnForm.Imaginary, ["im", "imag", "imaginary"]),
        (ColumnForm.Magnitude, ["mag", "magnitude", "lin", "linear", "linmag", "mlin", "abs", "amplitude"]),
    ];

    // Any other word, as in "Gain (dB)" or "S21 delay", makes the column something else.
    private static readonly string[] Fillers = ["return", "insertion", "in", "of", "part", "u", "measured", "unwrapped"];

    /// <summary>Null if the column is no part of an S-parameter.</summary>
    public static ColumnMeaning? Of(string name)
    {
        string key = TableHeader.KeyOf(name.Replace("°", " deg"));
        var ports = Ports().Match(key);
        string[] words = [.. key.Remove(ports.Index, ports.Length).Split('_', StringSplitOptions.RemoveEmptyEntries)
            .Where(word => !TraceLabel().IsMatch(word))];
        if (!words.All(word => Fillers.Contains(word) || Forms.Any(form => form.Words.Contains(word))))
        {
            return null;
        }

        var form = Forms.FirstOrDefault(form => form.Words.Intersect(words).Any()).Form;
        form = form == ColumnForm.Unstated && ports.Success && name.Contains('|') ? ColumnForm.Magnitude : form;
        int Port(string group) => int.Parse(ports.Groups[group].ValueSpan, provider: null) - 1;
        SParameter? parameter = ports.Success ? new SParameter(Port("to"), Port("from"))
            : words.Intersect(["insertion", "insertionloss", "il"]).Any() ? new SParameter(1, 0)
            : form == ColumnForm.Vswr || words.Intersect(["return", "returnloss", "rl"]).Any() ? SParameter.S11
            : null;
        return parameter is null && form is (ColumnForm.Unstated or ColumnForm.Loss) ? null : new ColumnMeaning(parameter, form);
    }

    [GeneratedRegex(@"s_?(?:(?<to>[1-9][0-9]?)_(?<from>[1-9][0-9]?)|(?<to>[1-9])(?<from>[1-9]))(?![0-9])")]
    private static partial Regex Ports();

    [GeneratedRegex(@"\A(trc?|trace|ch)[0-9]*\z")]
    private static partial Regex TraceLabel();
}
