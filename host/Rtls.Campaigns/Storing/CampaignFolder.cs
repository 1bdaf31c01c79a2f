using Rtls.Files;
using Rtls.Files.Tables;
using Rtls.Sites;

namespace Rtls.Campaigns.Storing;

/// <summary>Where campaigns are kept: a file for each, so that one can be copied, sent or deleted like any other file.</summary>
internal sealed class CampaignFolder(string path)
{
    public const string Usual = "campaigns";
    public const string StoreExtension = ".campaign";
    private const string TableExtension = ".csv";
    private const int LongestName = 64;

    /// <summary>Those run here, and those imported as tables.</summary>
    public IEnumerable<string> Files => Directory.Exists(path)
        ? Directory.EnumerateFiles(path)
            .Where(file => Path.GetExtension(file).ToLowerInvariant() is StoreExtension or TableExtension)
            .Order(StringComparer.OrdinalIgnoreCase)
        : [];

    /// <summary>Two sheets of one workbook get two names: <c>log.xlsx#Monday</c> is <c>log-Monday</c>.</summary>
    public static string NameOf(string file) => TableFile.Split(file) is (var book, { } sheet)
        ? $"{Path.GetFileNameWithoutExtension(book)}-{sheet.Trim()}"
        : Path.GetFileNameWithoutExtension(file);

    /// <summary>A name becomes a file's, so it must be one on every system.</summary>
    public static string CheckName(string name) =>
        IsWindowsDevice(name)
            ? throw new InputException($"Windows takes '{Spelling.Excerpt(name)}' for a device.", "Choose another name.")
        : name.Length is > 0 and <= LongestName && char.IsLetterOrDigit(name[0]) && name[^1] is not ('.' or ' ')
        && name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.' or ' ' or '+' or '(' or ')')
            ? name
            : throw new InputException(
                $"'{Spelling.Excerpt(name)}' cannot name a campaign.",
                $"Use up to {LongestName} letters, digits, spaces and - _ . + ( ), and begin with a letter or digit.");

    /// <summary>A stored campaign or a table.</summary>
    public static Campaign Read(string file)
    {
        if (!Sqlite.IsDatabase(file))
        {
            return CampaignCsv.Read(file);
        }

        using var store = CampaignStore.Open(file);
        return store.Read();
    }

    public string StorePath(string name) => Claim(name, StoreExtension);

    public string TablePath(string name) => Claim(name, TableExtension);

    /// <summary>The file of a campaign in this folder. Null if there is none.</summary>
    public string? Find(string name) => Files.FirstOrDefault(file => NameOf(file) == name)
        ?? Files.FirstOrDefault(file => NameOf(file).Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The file that a user means: by its path, or by a campaign's name.</summary>
    public string Resolve(string nameOrPath) =>
        File.Exists(TableFile.Split(nameOrPath).File) ? nameOrPath
        : Find(nameOrPath) is { } file ? file
        : Path.Exists(nameOrPath) || Path.HasExtension(nameOrPath) ? nameOrPath
        : throw new InputException(
            $"There is no such file, and no campaign of that name in {path}.",
            Files.Any() ? Spelling.Suggest(nameOrPath, Files.Select(NameOf)) : "Check the name, or give --store the folder.",
            nameOrPath);

    private static bool IsWindowsDevice(string name) => name.Split('.')[0].TrimEnd().ToUpperInvariant() is
        "CON" or "PRN" or "AUX" or "NUL" or ['C', 'O', 'M', >= '1' and <= '9'] or ['L', 'P', 'T', >= '1' and <= '9'];

    private string Claim(string name, string extension) => Find(CheckName(name)) switch
    {
        null => Path.Combine(path, name + extension),
        var file when file.EndsWith(extension, StringComparison.OrdinalIgnoreCase) => file,
        var other => throw new InputException("A campaign of another kind has this name.", "Give --name another.", other),
    };
}
