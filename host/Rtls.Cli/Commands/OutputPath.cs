using Rtls.Files;

namespace Rtls.Cli.Commands;

/// <summary>Keeps a command from writing its result over its own input.</summary>
internal static class OutputPath
{
    public static void Check(string output, params string[] inputs)
    {
        // Windows and macOS ignore letter case by default.
        var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (File.Exists(output) && inputs.Where(File.Exists).Select(Resolve).Contains(Resolve(output), comparer))
        {
            throw new InputException("The result would overwrite this input.", "Give --out another name.", output);
        }
    }

    /// <summary>The full path with every symbolic link in it followed.</summary>
    private static string Resolve(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        var entry = new FileInfo(Path.Combine(Resolve(folder), Path.GetFileName(path)));
        return entry.LinkTarget is { } target ? Resolve(Path.Combine(entry.DirectoryName!, target)) : entry.FullName;
    }
}
