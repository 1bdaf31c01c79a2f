namespace Rtls.Files.Tables;

/// <summary>An apostrophe in front keeps a spreadsheet from running text as a formula, and the reader from trimming it.</summary>
internal static class FormulaGuard
{
    public static string Add(string text) => IsNeeded(text) ? $"'{text}" : text;

    public static string Remove(string cell) => cell is ['\'', ..] && IsNeeded(cell.AsSpan(1)) ? cell[1..] : cell.Trim();

    private static bool IsNeeded(ReadOnlySpan<char> text) =>
        text is ['=' or '+' or '-' or '@' or '\'', ..] || text.Trim().Length < text.Length;
}
