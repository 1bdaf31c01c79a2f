using Rtls.Files;

namespace Rtls.Sites.Recordings;

/// <summary>Finds a name for a new recording, and never one that is in use.</summary>
internal static class RecordingPlace
{
    /// <summary>Creates an empty file.</summary>
    /// <param name="place">The file, if it ends in .sqlite or .db; or else its folder.</param>
    public static string Claim(string place, string siteId)
    {
        try
        {
            if (Path.GetExtension(place).ToLowerInvariant() is ".sqlite" or ".sqlite3" or ".db" && !Directory.Exists(place))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(place))!);
                return TryCreate(place) ? place : throw new InputException(
                    "There is a file of this name already, or the log of one.",
                    "Give another name, or a folder, in which each run starts a new recording.", place);
            }

            Directory.CreateDirectory(place);
            string stem = Path.Combine(place, $"{siteId}-{DateTime.UtcNow:yyyyMMdd'T'HHmmss'Z'}");
            return Enumerable.Range(1, int.MaxValue).Select(n => $"{stem}{(n > 1 ? -n : null)}.sqlite").First(TryCreate);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"No recording can be made here: {e.Message}", "Choose another place.", place);
        }
    }

    private static bool TryCreate(string path)
    {
        // SQLite would delete a log that was left behind, and with it the end of the recording that it belongs to.
        if (File.Exists($"{path}-wal"))
        {
            return false;
        }

        try
        {
            File.Open(path, FileMode.CreateNew).Dispose();
            return true;
        }
        catch (IOException) when (Path.Exists(path))
        {
            return false;
        }
    }
}
