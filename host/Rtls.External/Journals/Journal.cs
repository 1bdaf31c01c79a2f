using System.Text.Json;
using System.Text.Json.Serialization;
using Rtls.Files;

namespace Rtls.External.Journals;

/// <summary>Every run's start and end, a JSON object to a line. Each line is on disk before anything goes on.</summary>
internal sealed class Journal : IDisposable
{
    public const string FileName = "journal.jsonl";
    private const int Format = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    private readonly string _path;
    private readonly FileStream _lock;
    private readonly FileStream _file;
    private readonly SortedDictionary<int, JournalEntry> _runs = [];
    private readonly Dictionary<string, List<JournalEntry>> _tries = [];

    private Journal(string folder)
    {
        _path = Path.Combine(folder, FileName);
        AtomicFile.CheckWritable(_path);
        _lock = Lock(folder);
        _file = new FileStream(_path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
    }

    /// <summary>The latest word on each run, in the order of their numbers.</summary>
    public IReadOnlyCollection<JournalEntry> Runs => _runs.Values;

    /// <summary>Opens a folder's journal, or begins one, and keeps other processes out of the folder until disposed.</summary>
    /// <param name="problem">A hash of each part of the problem, which must be those that the journal began with.</param>
    public static Journal Open(string folder, Dictionary<string, string> problem)
    {
        var journal = new Journal(folder);
        try
        {
            journal.Load(problem);
            return journal;
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    /// <summary>The runs of a design that finished or failed.</summary>
    public IReadOnlyList<JournalEntry> Tries(double[] design, bool coarse) =>
        _tries.GetValueOrDefault(JournalEntry.KeyOf(design, coarse)) ?? [];

    public void Add(JournalEntry entry)
    {
        Append(entry);
        Remember(entry);
    }

    public void Dispose()
    {
        _file.Dispose();
        _lock.Dispose();
    }

    /// <summary>The system holds the lock, and frees it however the process ends. Children do not inherit it.</summary>
    private static FileStream Lock(string folder)
    {
        try
        {
            return new FileStream(Path.Combine(folder, ".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException)
        {
            throw new InputException(
                "Another optimization is running in this folder.", "Wait for it to end, or give --out another folder.", folder);
        }
    }

    private void Load(Dictionary<string, string> problem)
    {
        JournalHeader? header = null;
        long whole = 0;
        foreach (var (index, line) in WholeLines().Index())
        {
            if (header is null)
            {
                header = CheckFormat(Parse<JournalHeader>(line, 1));
            }
            else
            {
                Remember(Parse<JournalEntry>(line, index + 1));
            }

            whole += line.Length + 1;
        }

        // While nothing has ever worked there is nothing to keep, and the user is still mending the problem or the machine.
        if (Runs.All(run => run.State is RunState.Failed or RunState.Dropped))
        {
            _runs.Clear();
            _tries.Clear();
            _file.SetLength(0);
            Append(new JournalHeader(Format, problem));
            return;
        }

        CheckSame(header!.Problem ?? [], problem);
        _file.SetLength(whole);
    }

    /// <summary>A last line with no end was torn by a crash. Its run's folder still tells how that run ended.</summary>
    private IEnumerable<byte[]> WholeLines()
    {
        var (line, block) = (new List<byte>(), new byte[1 << 16]);
        for (int count; (count = _file.Read(block)) > 0;)
        {
            for (int i = 0; i < count; i++)
            {
                if (block[i] != '\n')
                {
                    line.Add(block[i]);
                    continue;
                }

                yield return [.. line];
                line.Clear();
            }
        }
    }

    private T Parse<T>(byte[] line, int number)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(line, Json)
                is { } parsed and not JournalEntry { State: RunState.Finished, Results: null }
                ? parsed
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InputException(
                "This line of the journal is damaged.",
                number > 1 ? "Delete the line to go on without it." : "Give --out a new folder.", _path, number);
        }
    }

    private JournalHeader CheckFormat(JournalHeader header) => header.Format == Format
        ? header
        : throw new InputException(
            $"This version of rtls cannot read a journal of format {header.Format}.", "Update rtls, or give --out a new folder.",
            _path, 1);

    private void CheckSame(Dictionary<string, string> before, Dictionary<string, string> now)
    {
        var changed = now.Keys.Union(before.Keys)
            .Where(part => before.GetValueOrDefault(part) != now.GetValueOrDefault(part)).ToList();
        if (changed.Count > 0)
        {
            throw new InputException(
                $"The problem has changed since this journal began: {string.Join(", ", changed.Take(5))}.",
                "Undo the change to go on, or give --out a new folder.", _path);
        }
    }

    private void Append<T>(T line)
    {
        _file.Write([.. JsonSerializer.SerializeToUtf8Bytes(line, Json), (byte)'\n']);
        _file.Flush(flushToDisk: true);
    }

    private void Remember(JournalEntry entry)
    {
        _runs[entry.Run] = entry;
        if (entry.State is RunState.Finished or RunState.Failed)
        {
            _tries[JournalEntry.KeyOf(entry.Design, entry.Coarse)] = [.. Tries(entry.Design, entry.Coarse), entry];
        }
    }
}
