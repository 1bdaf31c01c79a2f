using Rtls.Campaigns.Storing;
using Rtls.Files;
using Rtls.Files.Encodings;
using Rtls.Files.Toml;
using Rtls.Sites;
using Rtls.Sites.Calibrations;

namespace Rtls.Campaigns.Plans;

/// <summary>Reads a campaign's plan, as docs/campaigns.md describes it.</summary>
internal sealed class PlanFile
{
    private const int Format = 1;
    private const int MostStands = 100_000;
    private const string UsualAntenna = "stock";

    private readonly TomlTable _root;
    private readonly string _folder;
    private readonly Site _site;
    private readonly Dictionary<string, string> _designs = [];

    private PlanFile(string path)
    {
        (_root, _folder) = (TomlFile.Read(path), Path.GetDirectoryName(path) ?? "");
        _root.RequireFormat(Format);
        if (_root.Find("room_m") is not null)
        {
            throw new InputException("This is a site, not a plan.", "Write a plan that names it: site = \"...\".", path);
        }

        _root.AllowOnly(
            "format", "name", "site", "points", "tags", "repeats", "duration_s", "calibration", "antenna", "simulation");
        _site = SiteFile.Read(FileAt(_root["site"]));
    }

    public static CampaignPlan Read(string path) => new PlanFile(path).ToPlan(path);

    private CampaignPlan ToPlan(string path)
    {
        string name = _root.Find("name")?.Parse(text => CampaignFolder.CheckName(Accents.Compose(text)))
            ?? Path.GetFileNameWithoutExtension(path);
        string? calibrationPath = _root.Find("calibration") is { } value ? FileAt(value) : null;
        var (calibration, id) = CalibrationFile.ReadWithId(calibrationPath, _site.SurveyedAnchors());
        var setup = new CampaignSetup(
            _site.Id, _site.Channel, _site.RoomM, _site.TagHeightM, ReadAnchors(),
            Choose(_root, "points", _site.Points, point => point.Name),
            [.. Choose(_root, "tags", _site.Tags, tag => tag.Name).Select(tag => tag.Name)],
            _root.Find("repeats")?.AsInteger(1, 100) ?? 2, _root.Find("duration_s")?.AsNumber(1, 3600) ?? 10, id);
        if (setup.Stands.Skip(MostStands).Any())
        {
            throw _root.Error($"The plan has over {MostStands} stands.", "Name fewer points or tags, or make fewer repeats.");
        }

        return new CampaignPlan(
            name, _site, setup, calibration, _designs,
            _root.Find("simulation") is { } simulation ? ReadSimulation(simulation.AsTable()) : new SimulationPlan());
    }

    /// <summary>Those that a key names, in its order, or without the key all.</summary>
    private static List<T> Choose<T>(TomlTable table, string key, IReadOnlyList<T> all, Func<T, string> nameOf)
    {
        if (all.Count == 0)
        {
            throw table.Error($"The site has no {key}.", $"Give it [[{key[..^1]}]] tables.");
        }

        if (table.Find(key) is not { } list)
        {
            return [.. all];
        }

        var left = all.ToDictionary(nameOf);
        List<T> chosen = [];
        foreach (var item in list.AsArray())
        {
            string name = item.AsName();
            if (!left.Remove(name, out var found))
            {
                throw all.Select(nameOf).Contains(name)
                    ? item.Error($"'{name}' is listed twice.", "Remove one.")
                    : item.Error($"The site has no '{Spelling.Excerpt(name)}'.", Spelling.Suggest(name, left.Keys));
            }

            chosen.Add(found);
        }

        return chosen.Count > 0 ? chosen : throw list.Error($"There are no {key}.", "List some, or remove the key.");
    }

    private List<MountedAnchor> ReadAnchors()
    {
        var tables = _root.Tables("antenna");
        Dictionary<string, string> antennaOn = [];
        HashSet<string> names = [];
        string? onTheRest = tables.Count == 0 ? UsualAntenna : null;
        foreach (var table in tables)
        {
            string name = SiteFile.ReadName(table.AllowOnly("name", "design", "anchors")["name"], names);
            if (table.Find("design") is { } design)
            {
                _designs[name] = PathAt(design);
            }

            if (table.Find("anchors") is not { } anchors)
            {
                onTheRest = onTheRest is null ? name : throw table.Error(
                    $"Both '{onTheRest}' and '{name}' are on all the other anchors.", "Give one of them a list of anchors.");
            }
            else if (Choose(table, "anchors", _site.Anchors, a => a.Name).Find(a => !antennaOn.TryAdd(a.Name, name)) is { } twice)
            {
                throw anchors.Error($"Anchor '{twice.Name}' has an antenna already.", "List it only once.");
            }
        }

        return [.. _site.Anchors.Select(anchor => MountedAnchor.Of(
            anchor,
            antennaOn.GetValueOrDefault(anchor.Name) ?? onTheRest ?? throw tables[^1].Error(
                $"Anchor '{anchor.Name}' has no antenna.", "List it, or add an [[antenna]] without 'anchors' for the rest.")))];
    }

    private SimulationPlan ReadSimulation(TomlTable table)
    {
        table.AllowOnly("seed", "room_seed", "tag_design", "lasting_error_m", "errors");
        return table.Find("errors") is { } both && table.Find("lasting_error_m") is not null
            ? throw both.Error("Measured errors have their own lasting part.", "Remove 'errors' or 'lasting_error_m'.")
            : new SimulationPlan(
                table.Find("seed")?.AsInteger(0) ?? 1, table.Find("room_seed")?.AsInteger(0) ?? 1,
                table.Find("tag_design") is { } design ? PathAt(design) : null,
                table.Find("lasting_error_m")?.AsNumber(0, 1) ?? 0, table.Find("errors") is { } errors ? PathAt(errors) : null);
    }

    private string PathAt(TomlValue value) => Path.Combine(_folder, value.AsString().Trim());

    private string FileAt(TomlValue value) => File.Exists(PathAt(value)) ? PathAt(value) : throw value.Error(
        $"There is no file {Spelling.Excerpt(PathAt(value))}.", "Give its path from the folder that the plan is in.");
}
