using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Rtls.Antennas.Exports;

/// <summary>One file of an export. Its text depends on nothing but the board and its name.</summary>
internal sealed partial record ExportFile(string Name, string Text)
{
    public static ExportFile Of(string name, IEnumerable<string> lines) => new(name, string.Join('\n', lines) + "\n");

    /// <summary>The start of the exported files' names, in characters that every board house's portal accepts.</summary>
    public static string Stem(string inputPath)
    {
        string stem = Unsafe().Replace(Path.GetFileNameWithoutExtension(inputPath), "-").Trim('-');
        return stem.Length == 0 ? "antenna" : stem[..Math.Min(stem.Length, 60)];
    }

    /// <summary>Users' text on one line, with nothing that a terminal obeys or that XML forbids.</summary>
    public static string Plain(string text) =>
        string.Concat(text.EnumerateRunes().Select(r => Rune.IsControl(r) || r.Value is 0xFFFE or 0xFFFF ? " " : r.ToString()));

    /// <summary>Millimetres to the nanometre, with no exponent and no negative zero.</summary>
    public static string Mm(double mm) => (Math.Round(mm, 6) + 0.0).ToString("0.######", CultureInfo.InvariantCulture);

    [GeneratedRegex("[^A-Za-z0-9_]+")]
    private static partial Regex Unsafe();
}
