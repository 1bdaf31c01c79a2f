using System.Text.Json;
using Rtls.Positioning;
using Rtls.Sites;
using Rtls.Sites.Planning;

namespace Rtls.Tests.Positioning;

public sealed class SitePlanTests : IDisposable
{
    private static readonly Vec3[] Square = [new(0, 0, 1), new(8, 0, 1), new(8, 6, 1), new(0, 6, 1)];

    private readonly Scratch _scratch = new();

    private static CancellationToken Running => TestContext.Current.CancellationToken;

    public void Dispose() => _scratch.Dispose();

    private string SiteOf(IEnumerable<Vec3> anchors, string point = "middle") => _scratch.Write("site.toml",
        "format = 1\nid = 'lab'\nchannel = 5\nroom_m = [8, 6, 3]\ntag_height_m = 1\n"
        + string.Concat(anchors.Select((p, i) =>
            $"[[anchor]]\nname = 'a{i}'\naddress = '{i + 1:X16}'\nposition_m = [{p.X}, {p.Y}, {p.Z}]\n"
            + (i == 0 ? "master = true\n" : "")))
        + $"[[point]]\nname = '{point}'\nposition_m = [4, 3]\n");

    private Task<CliRun> Plan(string site, params string[] options) =>
        CliRun.Of(["site", "plan", site, "--out", _scratch.PathOf("plan"), .. options]);

    [Theory]
    [InlineData(2, 4)]
    [InlineData(2, 8)]
    [InlineData(3, 8)]
    public void The_map_is_what_the_solver_makes_of_noisy_blinks(int dimensions, int count)
    {
        var site = SiteFile.Read(SiteOf(Scene.Box.Take(count).Select(anchor => anchor.Position)));
        var plan = new Planner(site, new PlanOptions(1, dimensions == 3, 0.05, 0.2, null)).Plan(Running);
        var (anchors, random) = (site.SurveyedAnchors(), new Random(1));

        Assert.All(plan.Cells.Where((_, i) => i % 499 == 0), cell =>
        {
            double rmsM = Math.Sqrt(Enumerable.Range(0, 1500).Average(_ =>
                (Bound.Solve(anchors, cell.Position, dimensions, 0.05, random).Value.Position - cell.Position).LengthSquared));
            Assert.InRange(rmsM / cell.ErrorM, 0.93, 1.1);
            Assert.Equal(Math.Sqrt(Bound.Variance(anchors, cell.Position, dimensions, 0.05)), cell.ErrorM, 1e-6);
        });
    }

    [Fact]
    public void A_loss_is_the_plan_without_that_anchor_and_the_lone_one_hurts_most()
    {
        Vec3[] anchors = [new(0, 0, 2), new(1, 0, 2), new(0, 6, 2), new(1, 6, 2), new(8, 3, 2)];
        SitePlan Of(Vec3[] some) =>
            new Planner(SiteFile.Read(SiteOf(some)), new PlanOptions(1, false, 0.1, 0.2, 8)).Plan(Running);
        var ((worst, floor), rest) = (Of(anchors).Losses[0], Of(anchors[..4]).Floor);

        Assert.Equal(("a4", rest.ShareWithinTarget), (worst, floor.ShareWithinTarget));
        Assert.Equal(rest.MedianM, floor.MedianM, 1e-6);
    }

    [Fact]
    public async Task The_command_gives_figures_a_table_and_a_page_in_which_names_stay_text()
    {
        var json = (await Plan(SiteOf(Square, "<script>"), "--json")).Json;
        string[] lines = File.ReadAllLines(_scratch.PathOf("plan/plan.csv"));
        string page = File.ReadAllText(_scratch.PathOf("plan/report.html"));

        // The directions are (0.8, 0.6) and its mirror images, so the variances are 0.01 / 2.56 and 0.01 / 1.44.
        Assert.Equal(0.10417, json.GetProperty("points")[0].GetProperty("error_m").GetDouble(), 5);
        Assert.Equal("a0", json.GetProperty("sole_master").GetString());
        Assert.Equal("x_m,y_m,z_m,error_m,anchors,ambiguous", lines[0]);
        Assert.Equal(
            lines.Skip(1).Max(line => double.Parse(line.Split(',')[3], provider: null)),
            json.GetProperty("floor").GetProperty("worst_m").GetDouble(), 1e-4);
        Assert.Contains("&lt;script&gt;", page);
        Assert.DoesNotContain("<script", page);
    }

    [Fact]
    public async Task Ceiling_anchors_are_ambiguous_in_3D_only()
    {
        string site = SiteOf([.. Square.Select(p => p with { Z = 3 }), new(4, 2, 3)]);

        Assert.Equal(0, (await Plan(site, "--json")).Json.GetProperty("share_ambiguous").GetDouble());
        Assert.Contains("On 100 % of the floor a second position fits too", (await Plan(site, "--3d")).Out);
    }

    [Theory]
    [InlineData("--3d")]
    [InlineData("--range", "2")]
    public async Task Where_there_is_no_fix_there_is_no_figure(params string[] options)
    {
        var json = (await Plan(SiteOf(Square), [.. options, "--json"])).Json;

        Assert.Equal(JsonValueKind.Null, json.GetProperty("floor").GetProperty("median_m").ValueKind);
        Assert.All(File.ReadLines(_scratch.PathOf("plan/plan.csv")).Skip(1), line => Assert.Equal("", line.Split(',')[3]));
    }

    [Theory]
    [InlineData("needs 4 anchors", "--3d")]
    [InlineData("only 3 m high", "--height", "120")]
    [InlineData("--target takes metres", "--target", "20cm")]
    public async Task An_impossible_plan_gives_one_message(string message, params string[] options)
    {
        var run = await Plan(SiteOf(Square[..3]), options);

        Assert.Equal((2, false), (run.ExitCode, Directory.Exists(_scratch.PathOf("plan"))));
        Assert.Contains(message, Assert.Single(run.Error.Trim().Split('\n')));
    }
}
