using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Data.Sqlite;
using Rtls.Files;

namespace Rtls.Sites.Recordings;

/// <summary>Writes steps to a new recording on a thread of its own, so that no disk can hold up the engine.</summary>
internal sealed class RecordingWriter : IDisposable
{
    private const long MostWaitingBytes = 64 << 20;
    private const int BytesBesideData = 128;
    private const int StepsAtOnce = 32;
    private const int PageBytes = 4096;
    private const int CommitMs = 100;
    private const int RetryMs = 1000;

    /// <summary>Only a checkpoint waits for the disk, so this bounds what a power cut can take.</summary>
    private static readonly TimeSpan CheckpointEvery = TimeSpan.FromSeconds(5);

    private readonly SqliteConnection _database;
    private readonly ConcurrentQueue<RecordingStep> _waiting = new();
    private readonly List<RecordingStep> _taken = [];
    private readonly ManualResetEventSlim _closing = new();
    private readonly Thread _thread;
    private long _waitingBytes;
    private long _lost;
    private volatile string? _problem;

    private RecordingWriter(string path, SqliteConnection database)
    {
        (Path, _database) = (path, database);
        _thread = new Thread(Run) { Name = "recording", IsBackground = true };
        _thread.Start();
    }

    public string Path { get; }

    /// <summary>Why nothing can be written just now. Null while all is well.</summary>
    public string? Problem => _problem;

    /// <summary>Receptions that are in the file.</summary>
    public long Recorded { get; private set; }

    /// <summary>Receptions that will never be.</summary>
    public long Lost => Interlocked.Read(ref _lost);

    /// <param name="place">A file that does not exist yet, if it ends in .sqlite or .db; or else a folder for a new one.</param>
    /// <param name="limitBytes">At this size the file is as good as a full disk.</param>
    public static RecordingWriter Create(string place, RecordingSetup setup, long? limitBytes = null)
    {
        string path = RecordingPlace.Claim(place, setup.SiteId);
        var database = Sqlite.Connection(path, SqliteOpenMode.ReadWrite, RecordingSchema.PatienceS);
        try
        {
            database.Open();
            database.Execute($"PRAGMA page_size = {PageBytes}");
            WriteSetup(database, setup);
            database.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 8388608");
            if (limitBytes is not null)
            {
                database.Execute($"PRAGMA max_page_count = {limitBytes / PageBytes}");
            }

            return new RecordingWriter(path, database);
        }
        catch (SqliteException e)
        {
            database.Dispose();
            File.Delete(path);
            throw new InputException($"The recording cannot be written: {e.Message}", "Choose another place.", path);
        }
    }

    /// <summary>Never waits. A step that finds the queue full is lost, and leaves a gap in the numbers.</summary>
    public void Add(RecordingStep step)
    {
        if (Interlocked.Read(ref _waitingBytes) > MostWaitingBytes)
        {
            Interlocked.Add(ref _lost, step.Receptions);
            return;
        }

        Interlocked.Add(ref _waitingBytes, Weight(step));
        _waiting.Enqueue(step);
    }

    /// <summary>Writes what is waiting, if it can.</summary>
    public void Dispose()
    {
        _closing.Set();
        _thread.Join();
    }

    private static int Weight(RecordingStep step) => step.Data.Length + BytesBesideData;

    private static void WriteSetup(SqliteConnection database, RecordingSetup setup)
    {
        using var transaction = database.BeginTransaction();
        database.Execute(RecordingSchema.Tables);
        database.Insert("setup", setup.SiteId, setup.Zone, setup.HeightM, setup.Tracking, setup.LatencyS, setup.CalibrationText);
        foreach (var (name, (x, y, z)) in setup.Anchors)
        {
            database.Insert("anchors", null, name, x, y, z);
        }

        transaction.Commit();
    }

    private void Run()
    {
        long checkpointed = Stopwatch.GetTimestamp();
        for (bool isLast = false; !isLast;)
        {
            isLast = _closing.Wait(_problem is null ? CommitMs : RetryMs);
            try
            {
                WriteWaiting();
                if (Stopwatch.GetElapsedTime(checkpointed) > CheckpointEvery)
                {
                    checkpointed = Stopwatch.GetTimestamp();
                    _database.Execute("PRAGMA wal_checkpoint(PASSIVE)");
                }
            }
            catch (SqliteException e)
            {
                _problem = $"The recording cannot be written: {e.Message}";
            }
        }

        Interlocked.Add(ref _lost, _taken.Concat(_waiting).Sum(step => (long)step.Receptions));
        Close();
    }

    private void WriteWaiting()
    {
        while (_taken.Count > 0 || !_waiting.IsEmpty)
        {
            while (_taken.Count < StepsAtOnce && _waiting.TryDequeue(out var next))
            {
                _taken.Add(next);
            }

            using var transaction = _database.BeginTransaction();
            _taken.ForEach(step => _database.Insert(
                "steps", step.Number, step.TimeS, (int)step.Kind, step.Simulated, step.Receptions, step.Digest, step.Data));
            transaction.Commit();
            Interlocked.Add(ref _waitingBytes, -_taken.Sum(Weight));
            Recorded += _taken.Sum(step => step.Receptions);
            _taken.Clear();
        }

        _problem = null;
    }

    private void Close()
    {
        try
        {
            // That leaves a single file, which opens in a read-only place too.
            _database.Execute("PRAGMA journal_mode = DELETE");
        }
        catch (SqliteException)
        {
            // Somebody is reading it, or the disk is full. Together with its log it is whole as it is.
        }

        _database.Dispose();
    }
}
