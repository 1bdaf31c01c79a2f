using Rtls.Files;
using Rtls.Files.Tables;

namespace Rtls.Rf.Networks;

/// <summary>The columns of a text table or workbook, of which only one name need be known beforehand.</summary>
/// <param name="Key">That name.</param>
/// <param name="Line">That of the header.</param>
internal sealed record TableColumns(string Path, string Key, IReadOnlyList<string> Names, int Line)
{
    /// <summary>Null if no line names the key.</summary>
    public static TableColumns? Find(string path, string key)
    {
        var (name, sheet) = TableFile.Split(path);
        using var file = InputFile.Open(name);
        try
        {
            var header = TableFile.Read(file, name, sheet, [key]).Header;
            return new TableColumns(path, key, [.. header.Cells.Select(cell => cell.Trim())], header.Line);
        }
        catch (InputException e) when (e.Cause.StartsWith("No header", StringComparison.Ordinal))
        {
            // Another spelling may be there. Any other fault is the file's, whatever the key.
            return null;
        }
    }

    public double[] Numbers(int index)
    {
        using var table = TableReader.Open(Path, Key);
        var (column, first, values) = (new Column(Names[index], index, 1), new Column(Names[0], 0, 1), new List<double>());
        bool isEnded = false;
        while (table.Read())
        {
            // Some analysers close their data with a line that says END.
            if (isEnded)
            {
                throw table.Error("More rows follow the END of the data.", "Save one sweep to a file.");
            }

            isEnded = values.Count > 0 && !table.IsBlank(first) && table.Text(first) == "END";
            if (!isEnded)
            {
                values.Add(table.Number(column));
            }
        }

        return [.. values];
    }
}
