using System.CommandLine;
using Rtls.Files;
using Rtls.Reports;
using Rtls.Reports.Pages;
using Rtls.Sites;
using Rtls.Sites.Planning;

namespace Rtls.Cli.Commands.Sites;

/// <summary><c>rtls site plan</c>.</summary>
internal sealed class SitePlanCommand(Terminal terminal)
{
    private const string TableName = "plan.csv";

    private readonly SiteArgument _site = new();
    private readonly Option<string> _out =
        new("--out") { Description = "Where to leave the map. [default: ID-plan in the current folder]", HelpName = "folder" };
    private readonly Option<double?> _height =
        NumberOption.Create("--height", "metres", 0, 1000, "The tags' z. [default: the site's tag_height_m]");
    private readonly Option<bool> _3D = new("--3d") { Description = "Plan for fixes that find the height too." };
    private readonly Option<double?> _pathError = NumberOption.Create("--path-error", "metres", 0.001, 1,
        $"The standard deviation of each arrival. [default: {PlanOptions.DefaultPathErrorM}]");
    private readonly Option<double?> _target = NumberOption.Create("--target", "metres", 0.001, 10,
        $"The RMS error that is good enough. [default: {PlanOptions.DefaultTargetM}]");
    private readonly Option<double?> _range =
        NumberOption.Create("--range", "metres", 1, 10_000, "How far a tag is heard. [default: everywhere]");
    private readonly OverwriteOption _overwrite = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new SitePlanCommand(terminal).Build();

    private static object ToJson(FloorSummary floor) =>
        new { MedianM = SitePlan.Finite(floor.MedianM), WorstM = SitePlan.Finite(floor.WorstM), floor.ShareWithinTarget };

    private static object ToJson(SitePlan plan, string page, string table) => new
    {
        Dimensions = plan.Options.Is3D ? 3 : 2,
        plan.Options.HeightM,
        plan.Options.PathErrorM,
        plan.Options.TargetM,
        plan.Options.RangeM,
        Floor = ToJson(plan.Floor),
        plan.ShareAmbiguous,
        Points = plan.Points.Select(p =>
            new { Point = p.Name, ErrorM = SitePlan.Finite(p.Prospect.ErrorM), p.Prospect.Anchors, p.Prospect.Ambiguous }),
        Losses = plan.Losses.Select(loss => new { loss.Anchor, Floor = ToJson(loss.Floor) }),
        plan.SoleMaster,
        Files = new[] { page, table },
    };

    private static string Describe(FloorSummary floor, double targetM) =>
        $"median {PlanPage.Length(floor.MedianM)}, worst {PlanPage.Length(floor.WorstM)}, "
        + $"{PlanPage.Percent(floor.ShareWithinTarget)} of the floor within {PlanPage.Length(targetM)}.";

    private CommandWithExample Build()
    {
        var command = new CommandWithExample("plan", "Map the expected error of an anchor layout before anything is mounted.",
            "rtls site plan site.toml --target 0.15 --out plan")
        {
            _site, _out, _height, _3D, _pathError, _target, _range, _overwrite, _json,
        };
        command.SetWork(Run);
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_site);
        var site = SiteFile.Read(path);
        var options = ReadOptions(parsed, site, path);
        string folder = parsed.GetValue(_out) ?? $"{site.Id}-plan";
        string page = Report.PathIn(folder), table = Path.Combine(folder, TableName);
        using var results = _overwrite.Begin(terminal, parsed, path);
        results.AddFolder(folder, Report.FileName, TableName);

        var plan = StatusLine.While(terminal, "mapping the floor", () => new Planner(site, options).Plan(cancellation));
        PlanPage.Of(plan).Write(page);
        plan.WriteCsv(table);
        if (parsed.GetValue(_json))
        {
            terminal.WriteJson(ToJson(plan, page, table));
            return;
        }

        Print(plan);
        terminal.Out.WriteLine($"Wrote {page} and {table}.");
    }

    private PlanOptions ReadOptions(ParseResult parsed, Site site, string path)
    {
        var options = new PlanOptions(
            parsed.GetValue(_height) ?? site.TagHeightM, parsed.GetValue(_3D),
            parsed.GetValue(_pathError) ?? PlanOptions.DefaultPathErrorM, parsed.GetValue(_target) ?? PlanOptions.DefaultTargetM,
            parsed.GetValue(_range));
        if (options.HeightM > site.RoomM.Z)
        {
            throw new InputException($"The room is only {site.RoomM.Z} m high.", "Lower --height, or enlarge room_m.", path);
        }

        return options.Is3D && site.Anchors.Count < 4
            ? throw new InputException("A 3-D fix needs 4 anchors, and the site has 3.", "Add one, or leave out --3d.", path)
            : options;
    }

    private void Print(SitePlan plan)
    {
        var output = terminal.Out;
        output.WriteLine(PlanPage.Assumptions(plan));
        output.WriteLine($"Expected error: {Describe(plan.Floor, plan.Options.TargetM)}");
        if (plan.ShareAmbiguous > 0)
        {
            output.WriteLine($"On {PlanPage.Percent(plan.ShareAmbiguous)} of the floor a second position fits too. "
                + (plan.Options.Is3D ? "Mount anchors high and low, or leave out --3d." : "Add anchors around that part."));
        }

        int width = plan.Points.Select(point => point.Name.Length).DefaultIfEmpty().Max();
        foreach (var (name, at) in plan.Points)
        {
            output.WriteLine($"  {name.PadRight(width)} {PlanPage.Length(at.ErrorM),9}{(at.Ambiguous ? "  ambiguous" : "")}");
        }

        var (anchor, without) = plan.Losses[0];
        output.WriteLine($"Losing {anchor} would hurt most: {Describe(without, plan.Options.TargetM)}");
        if (PlanPage.MasterNote(plan) is { } note)
        {
            output.WriteLine(note);
        }

        output.WriteLine(PlanPage.Caveat);
    }
}
