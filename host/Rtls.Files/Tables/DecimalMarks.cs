using System.Globalization;
using System.Text.RegularExpressions;

namespace Rtls.Files.Tables;

/// <summary>Reads one table's numbers, and learns from them whether it has decimal points or decimal commas.</summary>
internal sealed partial class DecimalMarks(string path, char separator)
{
    private char? _mark;
    private bool _certain;
    private InputException? _doubt;

    public double Parse(string text, Column column, int line)
    {
        string plain = text.Replace(',', '.').Replace('\u2212', '-');
        if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || !double.IsFinite(value))
        {
            throw Error("is not a number.", "Write digits alone, with no unit and no thousands separator.");
        }

        if (text.AsSpan().IndexOfAny('.', ',') is >= 0 and var at)
        {
            if ((_mark ??= text[at]) != text[at])
            {
                throw Error($"has '{text[at]}' where earlier numbers have '{_mark}'.",
                    "Use one decimal mark throughout, and no thousands separator.");
            }

            // Semicolons go with decimal commas, and other separators with points. The other mark may group thousands.
            _certain = _certain || (_mark == ',') == (separator == ';') || !Thousands().IsMatch(text);
            if (!_certain)
            {
                _doubt ??= Error($"may mean {plain} or {plain.Replace(".", "")}.",
                    "Save the table with commas between columns, decimal points and no thousands separator.");
            }
        }

        return value;

        InputException Error(string cause, string remedy) =>
            new($"{TableReader.Quote(text)} in column {column.Name} {cause}", remedy, path, line);
    }

    /// <summary>At the end of the table, fails if no number has settled what its mark means.</summary>
    public void CheckSettled()
    {
        if (!_certain && _doubt is not null)
        {
            throw _doubt;
        }
    }

    [GeneratedRegex(@"^[-+\u2212]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Thousands();
}
