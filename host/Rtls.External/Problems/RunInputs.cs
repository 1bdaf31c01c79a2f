using Rtls.Files;
using Rtls.Files.Toml;

namespace Rtls.External.Problems;

/// <summary>The files that a run depends on: those put into its folder, and those that its command finds elsewhere.</summary>
/// <param name="folder">The problem file's.</param>
/// <param name="results">Never copied, so that an old one beside the problem cannot pass for a run's own.</param>
internal sealed class RunInputs(string folder, ParameterSet parameters, IReadOnlyList<string> results)
{
    public const string ParametersName = "parameters.json";

    private readonly SortedDictionary<string, WatchedFile> _watched = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Template?> _staged = [];
    private readonly List<string> _folders = [];

    public IEnumerable<KeyValuePair<string, string>> Hashes =>
        _watched.Select(file => KeyValuePair.Create($"the file {file.Key}", file.Value.Hash));

    /// <summary>A relative path that stays inside its folder, in one spelling; null for any other.</summary>
    public static string? Inside(string path)
    {
        string[] parts = [.. path.Split('/', Path.DirectorySeparatorChar).Where(part => part is not ("" or "."))];
        return Path.IsPathRooted(path) || parts is [] || parts.Contains("..") ? null : string.Join('/', parts);
    }

    /// <summary>Whether a path lies in a folder that is copied whole.</summary>
    public bool Copies(string path) => _folders.Any(copied => Path.GetRelativePath(copied, path) is var relative
        && (relative == "." || Inside(relative) is not null));

    public void AddTemplate(TomlValue value)
    {
        string name = ReadName(value), path = Path.Combine(folder, name);
        if (!File.Exists(path) || results.Contains(name))
        {
            throw value.Error($"'{Spelling.Excerpt(name)}' is not an input file beside the problem.", "Check its name.");
        }

        Watch(name);
        _staged[name] = new Template(path, parameters);
    }

    public void AddFiles(TomlValue value)
    {
        string name = ReadName(value), path = Path.Combine(folder, name);
        if (Directory.Exists(path))
        {
            _folders.Add(path);
            Directory.GetFiles(path, "*", SearchOption.AllDirectories).ToList()
                .ForEach(file => Copy(Inside(Path.GetRelativePath(folder, file))!));
        }
        else
        {
            Copy(File.Exists(path)
                ? name
                : throw value.Error($"There is no '{Spelling.Excerpt(name)}' beside the problem.", "Check its name."));
        }
    }

    /// <summary>A program may need its neighbours, so it stays where it is unless listed as a file or template.</summary>
    public string AddProgram(TomlValue value)
    {
        string word = value.AsString(), path = Path.GetFullPath(word, folder);
        if (Inside(word) is { } name && _staged.ContainsKey(name))
        {
            return $"./{name}";
        }

        if (!File.Exists(path))
        {
            // It may be on the PATH, or on a cluster's nodes alone. If not, the first run says so.
            return Path.IsPathRooted(word) || Path.GetFileName(word) == word
                ? word
                : throw value.Error($"There is no program '{Spelling.Excerpt(word)}' beside the problem.", "Check its path.");
        }

        if (!Path.IsPathRooted(word) || IsScript(path))
        {
            Watch(word);
        }

        return path;
    }

    /// <summary>An argument that names a file is taken for an input.</summary>
    public string AddArgument(TomlValue value)
    {
        string word = value.AsString(), path = Path.Combine(folder, word);
        if (!File.Exists(path) || path.StartsWith("/dev/", StringComparison.Ordinal))
        {
            return word;
        }

        if (Inside(word) is { } name)
        {
            Copy(name);
            return word;
        }

        Watch(word);
        return Path.GetFullPath(path);
    }

    /// <summary>Fills a new folder for one run.</summary>
    public void Stage(string runFolder, double[] design)
    {
        Directory.CreateDirectory(runFolder);
        foreach (var (name, template) in _staged)
        {
            // Copying first gives a template's result its permissions.
            string target = Path.Combine(runFolder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(_watched[name].FullPath, target);
            new FileInfo(target).IsReadOnly = false;
            if (template is not null)
            {
                File.WriteAllBytes(target, template.Fill(design));
            }
        }

        // Checked after the copying, so that no edit slips in between.
        _watched.Values.ToList().ForEach(file => file.CheckUnchanged());
        if (!_staged.ContainsKey(ParametersName))
        {
            File.WriteAllText(Path.Combine(runFolder, ParametersName), $"{parameters.ToJson(design)}\n");
        }
    }

    private static bool IsScript(string path)
    {
        using var stream = File.OpenRead(path);
        return (stream.ReadByte(), stream.ReadByte()) is ('#', '!') || Path.GetExtension(path) is ".bat" or ".cmd";
    }

    private static string ReadName(TomlValue value) => Inside(SimulatorSetup.ReadWord(value)) ?? throw value.Error(
        $"'{Spelling.Excerpt(value.AsString())}' is not a name inside the problem's folder.", "Move it there, or link to it.");

    private void Copy(string name)
    {
        if (name != ParametersName && !results.Contains(name, StringComparer.OrdinalIgnoreCase) && _staged.TryAdd(name, null))
        {
            Watch(name);
        }
    }

    private void Watch(string name)
    {
        if (!_watched.ContainsKey(name))
        {
            _watched[name] = new WatchedFile(Path.GetFullPath(name, folder));
        }
    }
}
