using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Rf.Boards;
using static System.FormattableString;

namespace Rtls.Antennas.Designs;

/// <summary>Puts a board's permittivity, loss and etch into a design's text, and leaves all else as it was.</summary>
internal static class MaterialEdit
{
    public static string Apply(string text, string path, Board board)
    {
        text = Set(text, path, "substrate", "thickness", "eps_r", Math.Round(board.Substrate.EpsR, 4));
        text = Set(text, path, "substrate", "thickness", "tan_delta", Math.Round(board.Substrate.TanDelta, 5));
        return Set(text, path, table: null, "format", "etch", Math.Round(board.EtchMm, 4));
    }

    /// <param name="beside">A key that the table surely has.</param>
    private static string Set(string text, string path, string? table, string beside, string key, double value)
    {
        TomlTable Table(string toml) => table is null ? TomlFile.Parse(toml, path) : TomlFile.Parse(toml, path)[table].AsTable();
        bool Holds(string candidate)
        {
            try
            {
                return Table(candidate).Find(key) is not null;
            }
            catch (InputException)
            {
                return false;
            }
        }

        string number = Invariant($"{value:0.0####}");
        if (Table(text).Find(key) is { } present)
        {
            return text[..present.Span.Start] + number + text[present.Span.End..];
        }

        // The table may be under a header, written with dotted keys, or inline.
        int valueEnd = Table(text)[beside].Span.End.Value, lineStart = text.LastIndexOf('\n', valueEnd - 1) + 1;
        string newLine = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        string[] candidates =
        [
            text.Insert(lineStart, $"{key} = {number}{newLine}"),
            text.Insert(lineStart, $"{table}.{key} = {number}{newLine}"),
            text.Insert(valueEnd, $", {key} = {number}"),
        ];
        return candidates.First(Holds);
    }
}
