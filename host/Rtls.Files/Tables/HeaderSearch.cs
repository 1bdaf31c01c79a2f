using CsvHelper;

namespace Rtls.Files.Tables;

/// <summary>Finds a table's header, and with it the separator, by the names that it must hold.</summary>
internal static class HeaderSearch
{
    private const int MaxTitleLines = 100;
    private const int MaxHeaderLength = 100_000;
    private const string Separators = ",;\t|";

    /// <summary>Leaves the text at the line after the header.</summary>
    public static TableHeader Find(TextReader text, string path, string[] required)
    {
        var (nearest, mostFound) = ((TableHeader?)null, 0);
        for (int line = 1; line <= MaxTitleLines && text.ReadLine() is { Length: < MaxHeaderLength } content; line++)
        {
            if (line == 1 && (content.StartsWith("PK\u0003\u0004", StringComparison.Ordinal) || content.Contains('\0')))
            {
                throw new InputException("This is a workbook or another binary file.", "Save the table as CSV.", path);
            }

            foreach (char separator in Separators)
            {
                var header = new TableHeader(Split(content, separator), separator, line);
                int found = required.Count(header.Has);
                if (found == required.Length)
                {
                    return header;
                }

                (nearest, mostFound) = found > mostFound ? (header, found) : (nearest, mostFound);
            }
        }

        string remedy = $"The table needs a header row with {string.Join(',', required)}.";
        throw nearest is null
            ? new InputException("No header was found.", remedy, path)
            : new InputException(
                $"The header lacks {string.Join(", ", required.Where(name => !nearest.Has(name)))}.", remedy, path, nearest.Line);
    }

    public static CsvReaderOptions Dialect(char separator) =>
        new() { Separator = separator, HasHeader = false, TrimWhitespace = true };

    private static string[] Split(string line, char separator)
    {
        using var csv = CsvReader.FromText(line, Dialect(separator));
        return csv.Read() ? [.. Enumerable.Range(0, csv.FieldCount).Select(index => csv.GetString(index))] : [];
    }
}
