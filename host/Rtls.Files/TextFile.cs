using System.Text;

namespace Rtls.Files;

/// <summary>The one place where users' text files are opened and decoded.</summary>
internal static class TextFile
{
    private const int SniffBytes = 1 << 16;

    /// <summary>Reads a whole file, refusing one larger than any honest file of its kind.</summary>
    public static string ReadAll(string path, int limitMegabytes = 64)
    {
        using var reader = Open(path);
        if (reader.BaseStream.Length > limitMegabytes * 1_000_000L)
        {
            throw new InputException($"The file is larger than {limitMegabytes} MB.", "Check that it is the right file.", path);
        }

        return reader.ReadToEnd();
    }

    /// <summary>Opens UTF-8, UTF-16 or UTF-32 text, with or without a byte-order mark, or else Windows-1252.</summary>
    public static StreamReader Open(string path)
    {
        var stream = OpenSeekable(path);
        var head = new byte[SniffBytes];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return new StreamReader(stream, Sniff(head.AsSpan(0, length)), detectEncodingFromByteOrderMarks: true);
    }

    /// <summary>A file that is built into the assembly of a type.</summary>
    public static string Embedded<T>(string name)
    {
        using var reader =
            new StreamReader(typeof(T).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name));
        return reader.ReadToEnd();
    }

    private static Stream OpenSeekable(string path)
    {
        try
        {
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (file.CanSeek)
            {
                return file;
            }

            using (file)
            {
                var copy = new MemoryStream();
                file.CopyTo(copy);
                copy.Position = 0;
                return copy;
            }
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException("There is no such file.", "Check the path.", path);
        }
        catch (Exception e) when (e is UnauthorizedAccessException or IOException)
        {
            throw Directory.Exists(path)
                ? new InputException("This is a folder.", "Name a file in it.", path)
                : new InputException($"The file cannot be read: {e.Message}", "Check its permissions.", path);
        }
    }

    private static Encoding Sniff(ReadOnlySpan<byte> head)
    {
        if (head.Length >= 4 && (head[0] == 0) != (head[1] == 0) && (head[2] == 0) != (head[3] == 0))
        {
            return head[0] == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        // A full sample may end inside a character, which is no fault.
        var status = System.Text.Unicode.Utf8.ToUtf16(
            head, new char[head.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: head.Length < SniffBytes);
        return status == System.Buffers.OperationStatus.InvalidData
            ? CodePagesEncodingProvider.Instance.GetEncoding(1252)!
            : Encoding.UTF8;
    }
}
