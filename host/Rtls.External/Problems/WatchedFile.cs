using System.Security.Cryptography;
using Rtls.Files;

namespace Rtls.External.Problems;

/// <summary>A file that the results depend on, as it was when the problem was read.</summary>
internal sealed class WatchedFile
{
    private (long Length, DateTime Written) _stamp;

    public WatchedFile(string path)
    {
        FullPath = path;
        _stamp = Stamp();
        Hash = ReadHash();
    }

    public string FullPath { get; }

    public string Hash { get; }

    /// <summary>Keeps the results of two different models out of one optimization.</summary>
    public void CheckUnchanged()
    {
        var stamp = Stamp();
        if (stamp != _stamp && (stamp == default || ReadHash() != Hash))
        {
            throw new InputException(
                "The file changed during the optimization.", "Undo the change to go on, or give --out a new folder.", FullPath);
        }

        _stamp = stamp;
    }

    private (long, DateTime) Stamp()
    {
        var file = new FileInfo(FullPath);
        file = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
        return file.Exists ? (file.Length, file.LastWriteTimeUtc) : default;
    }

    private string ReadHash()
    {
        try
        {
            using var stream = File.OpenRead(FullPath);
            return Convert.ToHexStringLower(SHA256.HashData(stream));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The file cannot be read: {e.Message}", "Check its permissions.", FullPath);
        }
    }
}
