namespace Rtls.Provisioning.Tools;

/// <summary>A temporary folder that only this user can enter, removed with all that is in it.</summary>
internal sealed class PrivateFolder : IDisposable
{
    /// <param name="parent">Null for the system's temporary folder, which on Windows lies in the user's profile.</param>
    public PrivateFolder(string? parent = null)
    {
        parent = string.IsNullOrEmpty(parent) ? System.IO.Path.GetTempPath() : parent;
        Path = System.IO.Path.GetFullPath(System.IO.Path.Combine(parent, $"rtls-{Guid.NewGuid():N}"));
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(Path)
            : Directory.CreateDirectory(Path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    public string Path { get; }

    /// <summary>Writes UTF-8 without a byte-order mark, and returns the file's path.</summary>
    public string Write(string name, string text)
    {
        string path = System.IO.Path.GetFullPath(name, Path);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
