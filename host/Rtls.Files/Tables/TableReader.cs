using System.Diagnostics.CodeAnalysis;
using CsvHelper;

namespace Rtls.Files.Tables;

/// <summary>Streams the rows of a table as people and spreadsheets save it. Every table is read through here.</summary>
internal sealed class TableReader : IDisposable
{
    private const int MaxRowBytes = 1_000_000;

    private readonly string _path;
    private readonly TableHeader _header;
    private readonly CsvReader _csv;
    private readonly List<string> _cells = [];
    private readonly DecimalMarks _numbers;
    private bool _hasRows;

    private TableReader(string path, TextReader text, TableHeader header)
    {
        (_path, _header, Line) = (path, header, header.Line);
        _numbers = new DecimalMarks(path, header.Separator);
        _csv = CsvReader.Create(text, HeaderSearch.Dialect(header.Separator) with
        {
            TrackLineNumbers = true,
            MaxRecordSize = MaxRowBytes,
            OnMalformedRecord = RefuseOpenQuote,
        });
    }

    /// <summary>Where the present row starts, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>Opens a table at the first line that names all the required columns.</summary>
    public static TableReader Open(string path, params string[] required)
    {
        var text = TextFile.Open(path);
        try
        {
            return new TableReader(path, text, HeaderSearch.Find(text, path, required));
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    /// <summary>A cell's text as it can stand in a one-line message.</summary>
    public static string Quote(string text) => $"'{Spelling.Excerpt(text)}'";

    /// <summary>A column that was named as required.</summary>
    public Column this[string name] => Find(name) ?? throw new ArgumentException($"{name} was not required.", nameof(name));

    public Column? Find(string name) => _header.Matching(name).ToList() switch
    {
        [] => null,
        [var only] => only,
        var several => throw new InputException(
            $"Columns {string.Join(" and ", several.Select(c => $"{c.Index + 1} ({c.Name})"))} give the same thing.",
            "Remove all but one.", _path, _header.Line),
    };

    /// <summary>Moves to the next row, past empty rows, comments and repeats of the header. A table must have a row.</summary>
    public bool Read()
    {
        while (ReadCells())
        {
            if (_cells is [] or [['#', ..]] or ["\u001a"] || RepeatsHeader())
            {
                continue;
            }

            if (_cells.Count > _header.Cells.Length)
            {
                throw Error($"The row has {_cells.Count} cells, but the header has {_header.Cells.Length}.",
                    "Put quotes around text that holds the separator, and use decimal points in a comma-separated file.");
            }

            return _hasRows = true;
        }

        _numbers.CheckSettled();
        return _hasRows ? false : throw new InputException("The table has no rows.", "Check that it is the right file.", _path);
    }

    public bool IsBlank([NotNullWhen(false)] Column? column) =>
        column is null || column.Index >= _cells.Count || string.IsNullOrWhiteSpace(_cells[column.Index]);

    public string Text(Column column) => FormulaGuard.Remove(Cell(column));

    /// <summary>A finite number, in the unit that the column was asked for in.</summary>
    public double Number(Column column) => _numbers.Parse(Cell(column).Trim(), column, Line) / column.Divisor;

    /// <summary>A distance or coordinate in metres. The limit leaves room for map grids.</summary>
    public double Length(Column column) => Number(column) is > -1e8 and < 1e8 and var lengthM
        ? lengthM
        : throw Error(column, "is larger than the Earth.", "Correct it, or remove the row.");

    /// <summary>A whole number from zero to a limit, with all its digits.</summary>
    public long Whole(Column column, long max)
    {
        string text = Cell(column).Trim();
        double value = _numbers.Parse(text, column, Line);
        if (text.AsSpan().ContainsAny('e', 'E'))
        {
            throw Error(column, "may have lost digits in a spreadsheet.", "Use the original file, or save every digit.");
        }

        return double.IsInteger(value) && value >= 0 && value <= max
            ? (long)value
            : throw Error(column, $"is not a whole number from 0 to {max}.", "Check the column.");
    }

    /// <summary>An error at the present line.</summary>
    public InputException Error(string cause, string remedy) => new(cause, remedy, _path, Line);

    /// <summary>An error that quotes a cell of the present row, then says what is wrong with it.</summary>
    public InputException Error(Column column, string fault, string remedy) =>
        Error($"{Quote(Cell(column))} in column {column.Name} {fault}", remedy);

    public void Dispose() => _csv.Dispose();

    private string Cell(Column column) => IsBlank(column)
        ? throw Error($"Column {column.Name} is empty.", "Fill it in, or remove the row.")
        : _cells[column.Index];

    /// <summary>Reads the next row's cells, less the empty ones at its end.</summary>
    private bool ReadCells()
    {
        try
        {
            if (!_csv.Read())
            {
                return false;
            }
        }
        catch (CsvFormatException e)
        {
            throw new InputException(
                "A row runs on for more than 1 MB.", "Look for a quote that is never closed.", _path, InFile(e.LineNumber));
        }

        Line = InFile(_csv.LineNumber);
        _cells.Clear();
        for (int i = 0; i < _csv.FieldCount; i++)
        {
            _cells.Add(_csv.GetString(i));
        }

        int filled = _cells.FindLastIndex(cell => !string.IsNullOrWhiteSpace(cell)) + 1;
        _cells.RemoveRange(filled, _cells.Count - filled);
        return true;
    }

    private int InFile(long lineAfterHeader) => _header.Line + (int)lineAfterHeader;

    // Files joined end to end keep their byte-order marks.
    private bool RepeatsHeader() =>
        _cells[0].TrimStart('\ufeff') == _header.Cells[0] && _cells.Skip(1).SequenceEqual(_header.Cells.Skip(1));

    private void RefuseOpenQuote(CsvMalformedRecord record)
    {
        // A quote inside a cell, as in 5" shelf, is only a character.
        if (record.Reason != CsvMalformedReason.StrayQuote)
        {
            throw new InputException("A quoted cell does not end with its quote.",
                "Close the quote, and double any quote inside the cell.", _path, InFile(record.LineNumber));
        }
    }
}
