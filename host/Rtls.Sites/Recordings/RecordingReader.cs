using Microsoft.Data.Sqlite;
using Rtls.Files;
using Rtls.Positioning;

namespace Rtls.Sites.Recordings;

/// <summary>A recording as it stood when it was opened. It may still be growing, or have been cut off by a crash.</summary>
internal sealed class RecordingReader : IDisposable
{
    /// <summary>Reading a few at a time lets a running service go on reusing its log.</summary>
    private const int StepsAtOnce = 64;

    private readonly SqliteConnection _database;
    private readonly long _lastNumber;

    public RecordingReader(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                Directory.Exists(path) ? "This is a folder." : "There is no such file.",
                "Name a recording that 'rtls serve --record' has made.", path);
        }

        (Path, _database) = (path, Sqlite.Connection(path, SqliteOpenMode.ReadOnly, RecordingSchema.PatienceS));
        try
        {
            CheckVersion();
            Setup = ReadSetup();
            _lastNumber = Rows("SELECT coalesce(max(number), 0) FROM steps", row => row.GetInt64(0))[0];
        }
        catch
        {
            _database.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public RecordingSetup Setup { get; }

    /// <summary>Each step, and the receptions in it.</summary>
    public IEnumerable<(RecordingStep Step, List<Reception> Receptions)> Steps()
    {
        const string Next = """
            SELECT number, time_s, kind, simulated, receptions, data, digest FROM steps
            WHERE number > $0 AND number <= $1 ORDER BY number LIMIT $2
            """;
        for (long after = 0; Rows(Next, ReadStep, after, _lastNumber, StepsAtOnce) is [.., var last] steps; after = last.Number)
        {
            foreach (var step in steps)
            {
                yield return (step, Decode(step));
            }
        }
    }

    public void Dispose() => _database.Dispose();

    private static RecordingStep ReadStep(SqliteDataReader row) => new(
        row.GetInt64(0), row.GetDouble(1), (StepKind)row.GetInt32(2), row.GetBoolean(3), row.GetInt32(4),
        row.GetFieldValue<byte[]>(5), row.GetInt64(6));

    private void CheckVersion()
    {
        if (Rows("PRAGMA application_id", row => row.GetInt32(0))[0] != RecordingSchema.ApplicationId)
        {
            throw NotARecording();
        }

        if (Rows("PRAGMA user_version", row => row.GetInt32(0))[0] is var version and not RecordingSchema.Version)
        {
            throw new InputException($"This version of rtls cannot read recordings of format {version}.", "Update rtls.", Path);
        }
    }

    private RecordingSetup ReadSetup()
    {
        var anchors = Rows(
            "SELECT name, x_m, y_m, z_m FROM anchors ORDER BY number",
            row => new Anchor(row.GetString(0), new Vec3(row.GetDouble(1), row.GetDouble(2), row.GetDouble(3))));
        var setups = Rows("SELECT site, zone, height_m, tracking, latency_s, calibration FROM setup", row => new RecordingSetup(
            row.GetString(0), row[1] as string, anchors, row.IsDBNull(2) ? null : row.GetDouble(2), row.GetBoolean(3),
            row.GetDouble(4), row[5] as string));
        return setups is [{ LatencyS: > 0 and <= EngineOptions.MaxLatencyS, Anchors.Count: > 0 } setup]
            && double.IsFinite(setup.HeightM ?? 0) && EngineOptions.FaultOf(anchors) is null
            ? setup
            : throw Damaged("Its setup is unusable.");
    }

    private List<Reception> Decode(RecordingStep step)
    {
        try
        {
            return step.Kind switch
            {
                StepKind.Receptions => ReceptionCodec.Decode(step.Data),
                StepKind.Flush or StepKind.Restart => [],
                _ => throw new InvalidDataException("Its kind is unknown."),
            };
        }
        catch (InvalidDataException e)
        {
            throw Damaged($"Step {step.Number}: {e.Message}");
        }
    }

    private List<T> Rows<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        try
        {
            _database.Open();
            return _database.Query(sql, read, values);
        }
        catch (SqliteException e) when (e.SqliteErrorCode == SQLitePCL.raw.SQLITE_NOTADB)
        {
            throw NotARecording();
        }
        catch (Exception e) when (Sqlite.IsFault(e))
        {
            throw Damaged(e.Message);
        }
    }

    private InputException NotARecording() => new(
        "This is not a recording.", "Name one that 'rtls serve --record' has made. 'rtls locate' reads CSV files.", Path);

    private InputException Damaged(string how) => new(
        $"The recording cannot be read. {how}", "Copy it again, with any -wal file, to a place that can be written.", Path);
}
