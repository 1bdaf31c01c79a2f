using Rtls.Files;

namespace Rtls.Workflows;

/// <summary>The files of <c>hardware/</c>, <c>examples/</c> and <c>docs/</c>, which the tool carries under their paths.</summary>
internal static class StarterFiles
{
    public static IReadOnlyList<string> Paths { get; } =
    [
        .. typeof(StarterFiles).Assembly.GetManifestResourceNames()
            .Where(name => name.Split('/')[0] is "hardware" or "examples" or "docs").Order(StringComparer.Ordinal),
    ];

    public static string[] Templates =>
    [
        .. Paths.Where(path => path == TemplatePath(Path.GetFileNameWithoutExtension(path)))
            .Select(path => Path.GetFileNameWithoutExtension(path)).Order(StringComparer.Ordinal),
    ];

    public static string TemplatePath(string template) => $"hardware/antennas/{template}.toml";

    public static string Text(string path) => TextFile.Embedded<Narrator>(path);

    public static void Copy(string path, string to) => AtomicFile.Create(to, temporary =>
    {
        using Stream carried = typeof(StarterFiles).Assembly.GetManifestResourceStream(path)!, copy = File.Create(temporary);
        carried.CopyTo(copy);
    });
}
