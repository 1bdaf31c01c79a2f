using System.Text.RegularExpressions;
using Rtls.Files;
using Rtls.Files.Toml;

namespace Rtls.Campaigns.Sites;

/// <summary>Where a password is kept. It is fetched only when needed, so a site opens on machines that lack it.</summary>
internal sealed partial class Secret
{
    private const string VariableKey = "password_env";
    private const string FileKey = "password_file";

    private readonly TomlValue _source;
    private readonly string _folder;

    private Secret(TomlValue source, string folder) => (_source, _folder) = (source, folder);

    public static IReadOnlyList<string> Keys { get; } = [VariableKey, FileKey];

    /// <summary>Call it before checking the keys, to give the reason instead of a spelling hint.</summary>
    public static void RefuseInline(TomlTable table)
    {
        if (table.Find("password") is { } inline)
        {
            throw inline.Error(
                "A site file gets shared, so it holds no password.",
                $"Name an environment variable with {VariableKey}, or a file with {FileKey}.");
        }
    }

    /// <returns>Null if the table names no password.</returns>
    public static Secret? Read(TomlTable table, string folder)
    {
        var (variable, file) = (table.Find(VariableKey), table.Find(FileKey));
        if (variable is not null && file is not null)
        {
            throw file.Error($"Both {VariableKey} and {FileKey} are given.", "Keep one.");
        }

        // These errors do not quote the value, in case it is the password itself.
        if (variable is not null && !(variable.IsString && VariableName().IsMatch(variable.AsString())))
        {
            throw variable.Error(
                $"{VariableKey} must name an environment variable.", "Use capitals, digits and underscores, in quotes.");
        }

        if (file is not null && (!file.IsString || file.AsString().Any(char.IsControl)))
        {
            throw file.Error($"{FileKey} must name a file.", "Put its path in single quotes.");
        }

        return (variable ?? file) is { } source ? new Secret(source, folder) : null;
    }

    public string Reveal()
    {
        string text = _source.Key == VariableKey ? FromVariable() : FromFile();
        return text.Length > 0 && !text.Any(char.IsControl)
            ? text
            : throw Error("The password that this names is empty, or more than one line of text.", "Correct it.");
    }

    /// <summary>An error at the line that names this password.</summary>
    public InputException Error(string cause, string remedy) => _source.Error(cause, remedy);

    [GeneratedRegex(@"\A[A-Z_][A-Z0-9_]*\z")]
    private static partial Regex VariableName();

    private string FromVariable() => Environment.GetEnvironmentVariable(_source.AsString())
        ?? throw Error($"The environment variable {_source.AsString()} is not set.", "Set it to the password.");

    private string FromFile()
    {
        string path = Path.Combine(_folder, _source.AsString());
        return File.Exists(path)
            ? TextFile.ReadAll(path, limitMegabytes: 1).TrimEnd('\r', '\n')
            : throw Error($"The file that {FileKey} names does not exist.", "Create it. Paths start at the site file's folder.");
    }
}
