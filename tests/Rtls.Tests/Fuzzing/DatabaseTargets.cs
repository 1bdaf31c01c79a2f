using System.Globalization;
using System.Text;
using Microsoft.Data.Sqlite;
using Rtls.Campaigns;
using Rtls.Campaigns.Storing;
using Rtls.Cli;
using Rtls.Cli.Commands.Campaigns;
using Rtls.Files;
using Rtls.Sites;
using Rtls.Sites.Recordings;

namespace Rtls.Tests.Fuzzing;

/// <summary>The SQLite formats, damaged in their bytes as a bad copy would be, and in their rows as an edit would be.</summary>
internal static class DatabaseTargets
{
    private const int RowsOfEachTable = 2;

    public static FuzzTarget[] All => [.. Both("campaign-v1.campaign", UseCampaign), .. Both("recording-v1.sqlite", Replay)];

    private static FuzzTarget[] Both(string sample, Action<string> use)
    {
        var cells = new Lazy<Dictionary<string, string>>(() => Cells(sample));
        return
        [
            new(sample, () => [File.ReadAllBytes(Paths.Sample(sample))], (_, bytes) => OnCopy(bytes, use),
                typeof(InputException), IsText: false),
            new($"{sample}.rows", () => [Encoding.UTF8.GetBytes(string.Concat(cells.Value.Select(c => $"{c.Key}={c.Value}\n")))],
                (_, bytes) => OnCopy(File.ReadAllBytes(Paths.Sample(sample)), path =>
                {
                    Edit(path, cells.Value, Encoding.UTF8.GetString(bytes));
                    use(path);
                }),
                typeof(InputException)),
        ];
    }

    /// <summary>SQLite leaves logs beside a database, which the next input must not find.</summary>
    private static void OnCopy(byte[] database, Action<string> use)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch.PathOf("copy"), database);
        use(scratch.PathOf("copy"));
    }

    /// <summary>The first rows' values by table, column and row. The row is a letter, so that only values are numbers.</summary>
    private static Dictionary<string, string> Cells(string sample)
    {
        Dictionary<string, string> cells = [];
        OnCopy(File.ReadAllBytes(Paths.Sample(sample)), path =>
        {
            using var database = Sqlite.Connection(path, SqliteOpenMode.ReadWrite);
            database.Open();
            foreach (string table in database.Query("SELECT name FROM sqlite_schema WHERE type = 'table'", r => r.GetString(0)))
            {
                var rows = database.Query($"SELECT rowid, * FROM {table} WHERE rowid <= {RowsOfEachTable}", row =>
                    Enumerable.Range(1, row.FieldCount - 1).Select(n => (
                        Place: $"{table}.{row.GetName(n)}.{(char)('a' + row.GetInt32(0))}",
                        Value: row[n] is byte[]? "blob" : Convert.ToString(row[n], CultureInfo.InvariantCulture))).ToList());
                rows.SelectMany(row => row).ToList().ForEach(cell => cells[cell.Place] = cell.Value.ReplaceLineEndings(" "));
            }
        });
        return cells;
    }

    /// <summary>Stores each value that differs from the sample's, and drops the row of a cell whose line is gone.</summary>
    private static void Edit(string path, Dictionary<string, string> cells, string text)
    {
        var lines = text.Split('\n').Select(line => line.Split('=', 2)).ToLookup(parts => parts[0], parts => parts[^1]);
        using var database = Sqlite.Connection(path, SqliteOpenMode.ReadWrite);
        database.Open();
        database.Query("PRAGMA synchronous = OFF", _ => 0);
        foreach (var (place, was) in cells.Where(cell => lines[cell.Key].LastOrDefault() != cell.Value))
        {
            string[] parts = place.Split('.');
            string change = lines.Contains(place) ? $"UPDATE {parts[0]} SET {parts[1]} = $0" : $"DELETE FROM {parts[0]}";

            // The schema itself refuses some edits.
            _ = Record.Exception(() => database.Query(
                $"{change} WHERE rowid = {parts[2][0] - 'a'}", _ => 0, [Typed(lines[place].LastOrDefault(was))]));
        }
    }

    private static object Typed(string text) =>
        text is "" or "null" ? null
        : long.TryParse(text, CultureInfo.InvariantCulture, out long whole) ? whole
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double real) ? real
        : text;

    /// <summary>What list, show, solve and feedback do with it. JSON refuses a figure that is not finite.</summary>
    private static void UseCampaign(string path)
    {
        Terminal.ToJson(CampaignSummary.Of(path));
        Terminal.ToJson(MetricsOutput.ToJson(CampaignMetrics.Of(CampaignFolder.Read(path))));
        using var store = CampaignStore.Open(path);
        var setup = store.Setup;
        foreach (var (take, receptions) in store.TakesWithReceptions())
        {
            take.Solved(setup, receptions.Take(50), null);
            setup.PositionOf(take.Stand);
        }
    }

    private static void Replay(string path)
    {
        using var recording = new RecordingReader(path);
        new RecordingReplay(recording, recording.Setup).Run((_, _) => { }, CancellationToken.None);
    }
}
