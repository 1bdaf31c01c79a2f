using Microsoft.Data.Sqlite;

namespace Rtls.Sites;

/// <summary>Short forms for SQLite. Values go in as parameters, never as text.</summary>
internal static class Sqlite
{
    /// <summary>Not yet open. The full path keeps a name from being taken for a URI.</summary>
    /// <param name="patienceS">How long to wait for another connection's lock.</param>
    public static SqliteConnection Connection(string path, SqliteOpenMode mode, int patienceS = 30) => new(
        new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(path),
            Mode = mode,
            Pooling = false,
            DefaultTimeout = patienceS,
        }.ToString());

    /// <summary>Whether a query has failed because of the file, or of a value in it that is not of its column's kind.</summary>
    public static bool IsFault(Exception e) =>
        e is SqliteException or InvalidOperationException or InvalidCastException or OverflowException or FormatException;

    public static bool IsDatabase(string path)
    {
        var mark = "SQLite format 3\0"u8;
        Span<byte> start = stackalloc byte[mark.Length];
        try
        {
            // A pipe has no length, and must not lose its first bytes here.
            using var file = new FileInfo(path) is { Exists: true, Length: > 0 }
                ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
                : Stream.Null;
            return file.CanSeek && file.Read(start) == mark.Length && start.SequenceEqual(mark);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public static void Execute(this SqliteConnection database, string sql)
    {
        using var command = Command(database, sql, []);
        command.ExecuteNonQuery();
    }

    /// <returns>The new row's id.</returns>
    public static long Insert(this SqliteConnection database, string table, params object?[] values) => database.Query(
        $"INSERT INTO {table} VALUES ({string.Join(", ", values.Select((_, n) => $"${n}"))}) RETURNING rowid",
        row => row.GetInt64(0), values)[0];

    /// <param name="values">For $0, $1 and so on.</param>
    public static List<T> Query<T>(
        this SqliteConnection database, string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using var command = Command(database, sql, values);
        using var reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            try
            {
                rows.Add(read(reader));
            }
            catch (Exception e) when (e is ArgumentOutOfRangeException or FormatException or OverflowException)
            {
                throw new InvalidOperationException("A table lacks a column, or holds a value of the wrong kind.", e);
            }
        }

        return rows;
    }

    private static SqliteCommand Command(SqliteConnection database, string sql, object?[] values)
    {
        var command = database.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(values.Select((value, n) => new SqliteParameter($"${n}", value ?? DBNull.Value)));
        return command;
    }
}
