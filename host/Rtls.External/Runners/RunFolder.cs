using System.Text;

namespace Rtls.External.Runners;

/// <summary>The folder of one try at one design. It is new for that try, so whatever result it holds is that try's.</summary>
/// <param name="Parent">The full path of the folder of all runs.</param>
internal sealed record RunFolder(string Parent, int Number)
{
    private const int TailBytes = 4096;
    private const int TailLines = 5;

    public string Name => $"{Number:D4}";

    public string FullPath => Path.Combine(Parent, Name);

    // run.sh writes these three.
    public string LogPath => Path.Combine(FullPath, "rtls.log");

    public string StartedPath => Path.Combine(FullPath, ".rtls-started");

    public string ExitPath => Path.Combine(FullPath, ".rtls-exit");

    /// <summary>By the clock of the machine that holds the files, which need not be ours.</summary>
    public double? Seconds => File.Exists(StartedPath) && File.Exists(ExitPath)
        ? Math.Round((File.GetLastWriteTimeUtc(ExitPath) - File.GetLastWriteTimeUtc(StartedPath)).TotalSeconds, 3)
        : null;

    /// <summary>Null until the command has ended and its status is written whole.</summary>
    public int? ReadExitStatus() =>
        ReadEnd(ExitPath) is [.., '\n'] text && int.TryParse(text, provider: null, out int status) ? status : null;

    /// <summary>The log's last lines, with nothing in them that a terminal would act on.</summary>
    public IEnumerable<string> ReadLogTail() => ReadEnd(LogPath).Split('\n', '\r')
        .Select(line => string.Concat(line.Take(200).Select(c => char.IsControl(c) ? ' ' : c)).TrimEnd())
        .Where(line => line.Length > 0).TakeLast(TailLines);

    private static string ReadEnd(string path)
    {
        if (!File.Exists(path))
        {
            return "";
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        file.Position = Math.Max(0, file.Length - TailBytes);
        var tail = new byte[TailBytes];
        return Encoding.UTF8.GetString(tail, 0, file.ReadAtLeast(tail, TailBytes, throwOnEndOfStream: false));
    }
}
