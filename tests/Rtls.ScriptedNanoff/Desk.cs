namespace Rtls.ScriptedNanoff;

/// <summary>
/// The script and the boards' state, as files beside this program, of which each test has a copy. A board is a folder.
/// </summary>
internal static class Desk
{
    public static string Board => $"board{Read("plugged") ?? "1"}";

    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, name);

    public static string? Read(string name) => File.Exists(PathOf(name)) ? File.ReadAllText(PathOf(name)) : null;

    public static void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
    }

    public static void Log(string name, string line) => File.AppendAllText(PathOf(name), $"{line}\n");

    public static bool Has(string fault) => Read("fault") == fault;

    /// <summary>Takes the next word of a list, or null when it has run out.</summary>
    public static string? Take(string name)
    {
        string[] words = (Read(name) ?? "").Split(' ', 2);
        Write(name, words is [_, var rest] ? rest : "");
        return words[0] == "" ? null : words[0];
    }
}
