using Microsoft.Data.Sqlite;
using Rtls.Campaigns.Plans;
using Rtls.Campaigns.Walking;
using Rtls.Files;
using Rtls.Positioning;
using Rtls.Sites;
using Rtls.Sites.Recordings;

namespace Rtls.Campaigns.Storing;

/// <summary>
/// One campaign in one SQLite file, as docs/campaigns.md describes it. A take is written whole or not at all, and none is
/// ever changed or removed: a redo adds a later one.
/// </summary>
internal sealed class CampaignStore : IDisposable
{
    private const int Format = 1;

    /// <summary>"rtlC".</summary>
    private const int ApplicationId = 0x72746C43;

    private const string Schema = """
        CREATE TABLE take (id INTEGER PRIMARY KEY, point TEXT, tag TEXT, repeat INT, from_s REAL, simulated INT, saved_utc TEXT,
          receptions BLOB);
        CREATE TABLE fix (take INT, time_s REAL, x_m REAL, y_m REAL);
        """;

    private readonly SqliteConnection _database;
    private readonly string _path;

    /// <summary>What the takes are made under. Null if the campaign was opened with no plan.</summary>
    private readonly CampaignSetup? _planned;

    private CampaignStore(string path, SqliteOpenMode mode, CampaignSetup? planned) =>
        (_path, _planned, _database) = (path, planned, Sqlite.Connection(path, mode));

    public CampaignSetup Setup => Guarded(() => SetupTables.Read(_database));

    /// <summary>Not read-only, since after a crash SQLite has a half-written take to roll back.</summary>
    /// <param name="planned">What takes are to be saved under, if any.</param>
    public static CampaignStore Open(string path, CampaignSetup? planned = null) =>
        Prepare(new CampaignStore(path, SqliteOpenMode.ReadWrite, planned));

    /// <summary>Begins a campaign, or goes on with the one that is there if the plan still fits it.</summary>
    public static CampaignStore OpenFor(string path, CampaignSetup planned)
    {
        AtomicFile.CheckWritable(path);
        return Prepare(new CampaignStore(path, SqliteOpenMode.ReadWriteCreate, planned));
    }

    /// <summary>The latest take of each stand, oldest first.</summary>
    public IReadOnlyList<Take> Takes() => [.. NumberedTakes().Select(numbered => numbered.Take)];

    public DateTime? LastSavedUtc() => Guarded(() =>
        _database.Query("SELECT saved_utc FROM take ORDER BY id DESC LIMIT 1", row => (DateTime?)row.GetDateTime(0))
            .SingleOrDefault());

    public Campaign Read() => Campaign.Of(Setup, Takes()) is { Samples.Count: > 0 } campaign
        ? campaign
        : throw new InputException("The campaign has no fixes.", "Measure some points with 'rtls campaign run'.", _path);

    /// <exception cref="InputException">The take does not belong with what the file now holds.</exception>
    /// <exception cref="IOException">The file cannot be written just now.</exception>
    public void Save(Take take, IReadOnlyList<Reception> receptions)
    {
        try
        {
            using var transaction = _database.BeginTransaction();
            RefuseMisfit(take);
            Insert(take, receptions);
            transaction.Commit();
        }
        catch (SqliteException e)
        {
            throw new IOException(
                $"{_path}: The stand could not be saved: {e.Message} The earlier stands are safe. "
                + (RemedyFor(e) ?? "Check that the file is still there, and can be written."),
                e);
        }
    }

    /// <summary>Only one take's receptions are in memory at a time.</summary>
    public IEnumerable<(Take Take, List<Reception> Receptions)> TakesWithReceptions() =>
        NumberedTakes().Select(numbered => (numbered.Take, Receptions(numbered.Id)));

    public void Dispose() => _database.Dispose();

    private static CampaignStore Prepare(CampaignStore store)
    {
        try
        {
            return store.Guarded(store.Begin);
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    private static string? RemedyFor(Exception failure) => (failure as SqliteException)?.SqliteErrorCode switch
    {
        SQLitePCL.raw.SQLITE_FULL => "Make room on its disk.",
        SQLitePCL.raw.SQLITE_BUSY => "Close the other program that holds it.",
        _ => null,
    };

    private CampaignStore Begin()
    {
        _database.Open();
        using var transaction = _database.BeginTransaction(deferred: _planned is null);
        if (_planned is not null && Number("SELECT count(*) FROM sqlite_schema") == 0)
        {
            _database.Execute(
                $"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Format}; {Schema}{SetupTables.Schema}");
        }

        CheckFormat();
        if (_planned is not null)
        {
            Adopt(_planned);
        }

        transaction.Commit();
        return this;
    }

    private long Number(string sql) => _database.Query(sql, row => row.GetInt64(0))[0];

    private void CheckFormat()
    {
        if (Number("PRAGMA application_id") != ApplicationId)
        {
            throw new InputException("This database is not a campaign.", "Name one that 'rtls campaign list' shows.", _path);
        }

        if (Number("PRAGMA user_version") is > Format and var format)
        {
            throw new InputException($"This version of rtls cannot read a campaign of format {format}.", "Update rtls.", _path);
        }
    }

    private void Adopt(CampaignSetup planned)
    {
        if (Number("SELECT count(*) FROM take") > 0
            && SetupDifferences.AgainstResuming(Setup, planned).ToList() is [_, ..] differences)
        {
            throw new InputException(
                $"This campaign was begun with another plan: {string.Join("; ", differences)}.",
                "Restore the plan to go on with it, or give --name a new name.", _path);
        }

        SetupTables.Write(_database, planned);
    }

    private void RefuseMisfit(Take take)
    {
        if (_planned is not null
            && SetupDifferences.AgainstResuming(_planned, SetupTables.Read(_database)).ToList() is [_, ..] differences)
        {
            throw new InputException(
                $"Another run has given this campaign another plan: {string.Join("; ", differences)}.",
                "Give each plan its own name.", _path);
        }

        const string OriginOfFixes = "SELECT simulated FROM take WHERE id = (SELECT take FROM fix LIMIT 1)";
        if (!take.IsSkipped && _database.Query(OriginOfFixes, row => row.GetBoolean(0)) is [var simulated]
            && simulated != take.Simulated)
        {
            throw new InputException(
                $"A {Campaign.Origin(take.Simulated)} stand would spoil this {Campaign.Origin(simulated)} campaign.",
                "Begin one under another name.", _path);
        }
    }

    private void Insert(Take take, IReadOnlyList<Reception> receptions)
    {
        var (point, tag, repeat) = take.Stand;
        long id = _database.Insert(
            "take", null, point, tag, repeat, take.FromS, take.Simulated, DateTime.UtcNow, ReceptionCodec.Encode(receptions));
        foreach (var (timeS, (x, y)) in take.Fixes)
        {
            _database.Insert("fix", id, timeS, x, y);
        }
    }

    private List<(long Id, Take Take)> NumberedTakes() => Guarded(() =>
    {
        // In the other order, a take that another run saves in between would seem to have no fixes.
        var takes = _database.Query(
            "SELECT max(id), point, tag, repeat, from_s, simulated FROM take GROUP BY point, tag, repeat ORDER BY 1",
            row => (Id: row.GetInt64(0), Take: new Take(
                new Stand(row.GetString(1), row.GetString(2), row.GetInt32(3)), row.GetDouble(4), [], row.GetBoolean(5))));
        var fixes = _database.Query(
            "SELECT * FROM fix ORDER BY rowid",
            row => (Take: row.GetInt64(0), Fix: new TakenFix(row.GetDouble(1), new(row.GetDouble(2), row.GetDouble(3)))))
            .ToLookup(row => row.Take, row => row.Fix);
        return takes.ConvertAll(row => (row.Id, row.Take with { Fixes = [.. fixes[row.Id]] }));
    });

    private List<Reception> Receptions(long take) => Guarded(() =>
        ReceptionCodec.Decode(_database.Query("SELECT receptions FROM take WHERE id = $0", row => (byte[])row[0], take)[0]));

    private T Guarded<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception e) when (Sqlite.IsFault(e) || e is InvalidDataException)
        {
            throw new InputException(
                $"The campaign cannot be opened: {e.Message}", RemedyFor(e) ?? "Check the file, or restore a copy.", _path);
        }
    }
}
