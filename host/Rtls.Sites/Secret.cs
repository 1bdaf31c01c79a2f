using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Rtls.Files;
using Rtls.Files.Toml;

namespace Rtls.Sites;

/// <summary>Where a password is kept. It is fetched only when needed, so a site opens on machines that lack it.</summary>
internal sealed partial class Secret
{
    private const string Password = "password";
    private const int DerivedDigits = 32;

    private readonly TomlValue _source;
    private readonly string _folder;
    private readonly string _name;
    private readonly string? _derivedFor;

    private Secret(TomlValue source, string folder, string name, string? derivedFor = null) =>
        (_source, _folder, _name, _derivedFor) = (source, folder, name, derivedFor);

    public static IReadOnlyList<string> Keys { get; } = KeysOf(Password);

    /// <param name="name">What the keys and the messages call it.</param>
    public static string[] KeysOf(string name) => [VariableKey(name), FileKey(name)];

    /// <summary>Call it before checking the keys, to give the reason instead of a spelling hint.</summary>
    public static void RefuseInline(TomlTable table, string name = Password)
    {
        if (table.Find(name) is { } inline)
        {
            throw inline.Error(
                $"A site file gets shared, so it holds no {name}.",
                $"Name an environment variable with {VariableKey(name)}, or a file with {FileKey(name)}.");
        }
    }

    /// <returns>Null if the table names none.</returns>
    public static Secret? Read(TomlTable table, string folder, string name = Password)
    {
        var (variable, file) = (table.Find(VariableKey(name)), table.Find(FileKey(name)));
        if (variable is not null && file is not null)
        {
            throw file.Error($"Both {variable.Key} and {file.Key} are given.", "Keep one.");
        }

        // These errors do not quote the value, in case it is the password itself.
        if (variable is not null && !(variable.IsString && VariableName().IsMatch(variable.AsString())))
        {
            throw variable.Error(
                $"{variable.Key} must name an environment variable.", "Use capitals, digits and underscores, in quotes.");
        }

        if (file is not null && (!file.IsString || file.AsString().Any(char.IsControl)))
        {
            throw file.Error($"{file.Key} must name a file.", "Put its path in single quotes.");
        }

        return (variable ?? file) is { } source ? new Secret(source, folder, name) : null;
    }

    /// <summary>A password for one user, from which neither this one nor another user's can be worked out.</summary>
    public Secret DerivedFor(string user) => new(_source, _folder, _name, user);

    public string Reveal()
    {
        string text = _source.Key == VariableKey(_name) ? FromVariable() : FromFile();
        if (text.Length == 0 || text.Any(char.IsControl))
        {
            throw Error($"The {_name} that this names is empty, or more than one line of text.", "Correct it.");
        }

        return _derivedFor is null ? text : Convert.ToHexStringLower(
            HMACSHA256.HashData(Encoding.UTF8.GetBytes(text), Encoding.UTF8.GetBytes(_derivedFor)))[..DerivedDigits];
    }

    /// <summary>An error at the line that names this password.</summary>
    public InputException Error(string cause, string remedy) => _source.Error(cause, remedy);

    private static string VariableKey(string name) => $"{name}_env";

    private static string FileKey(string name) => $"{name}_file";

    [GeneratedRegex(@"\A[A-Z_][A-Z0-9_]*\z")]
    private static partial Regex VariableName();

    private string FromVariable() => Environment.GetEnvironmentVariable(_source.AsString())
        ?? throw Error($"The environment variable {_source.AsString()} is not set.", $"Set it to the {_name}.");

    private string FromFile()
    {
        string path = Path.Combine(_folder, _source.AsString());
        return File.Exists(path)
            ? TextFile.ReadAll(path, limitMegabytes: 1).TrimEnd('\r', '\n')
            : throw Error(
                $"The file that {_source.Key} names does not exist.", "Create it. Paths start at the site file's folder.");
    }
}
