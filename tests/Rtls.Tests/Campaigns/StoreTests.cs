using System.Text.Json;
using Microsoft.Data.Sqlite;
using Rtls.Campaigns.Storing;
using Rtls.Files;
using Rtls.Sites;
using Rtls.Tests.Server;

namespace Rtls.Tests.Campaigns;

public sealed class StoreTests : IDisposable
{
    private readonly PlanFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    private static double[] Accuracies(JsonElement metrics) =>
        [.. metrics.GetProperty("points").EnumerateArray().Select(point => point.GetProperty("accuracy_m").GetDouble())];

    private string PathOf(string name) => Path.Combine(_folder.Store, $"{name}.campaign");

    [Fact]
    public async Task The_sample_of_format_1_opens_and_can_be_solved_again()
    {
        string copy = _folder.Scratch.PathOf("old.campaign");
        File.Copy(Paths.InRepository("tests/Rtls.Tests/Samples/campaign-v1.campaign"), copy);

        var stored = (await _folder.Campaign("show", copy, "--json")).Json;
        var solved = (await _folder.Campaign("solve", copy, "--name", "again", "--json")).Json.GetProperty("metrics");

        Assert.Equal(["t1", "t3", "t6"], stored.GetProperty("points").EnumerateArray().Select(p => $"{p.GetProperty("point")}"));
        Assert.Equal(0.047413, stored.GetProperty("accuracy_m").GetDouble(), 1e-5);
        Assert.Equal(0.047413, solved.GetProperty("accuracy_m").GetDouble(), 0.015);

        // Copying the stored fixes would pass so far. Only new ones follow anchors that are all surveyed 15 cm off.
        string moved = _folder.EditSite("moved.toml", ("[0.20, ", "[0.35, "), ("[4.20, ", "[4.35, "), ("[8.20, ", "[8.35, "));
        var missurveyed = (await _folder.Campaign("solve", copy, "--site", moved, "--name", "moved", "--json")).Json;
        Assert.InRange(missurveyed.GetProperty("metrics").GetProperty("accuracy_m").GetDouble(), 0.13, 0.19);
    }

    [Fact]
    public async Task Solving_again_gives_the_same_fixes_and_replaces_nothing()
    {
        var run = await _folder.Simulate("a");

        var again = await _folder.Campaign("solve", "a", "--name", "b", "--json");
        var refused = await _folder.Campaign("solve", "a", "--name", "B");

        Assert.Equal(run.Json.GetProperty("metrics").GetRawText(), again.Json.GetProperty("metrics").GetRawText());
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("exists already", refused.Error);
    }

    [Fact]
    public async Task A_killed_campaign_resumes_with_every_finished_point()
    {
        string plan = PlanFolder.Plan.Replace("repeats = 1", "repeats = 40");
        string path = _folder.Scratch.Write("long.toml", plan);
        await using var process =
            Running.Rtls(_folder.Scratch.Folder, "campaign", "run", path, "--simulate", "--store", _folder.Store);
        while (Finished().Length < 2)
        {
            Assert.False(process.HasExited);
            await Task.Delay(5, TestContext.Current.CancellationToken);
        }

        string[] seen = Finished();
        await process.DisposeAsync();
        string[] survived = Finished();
        var resumed = await _folder.Simulate("long", plan);

        Assert.InRange(survived.Length, seen.Length, 119);
        Assert.Equal(seen, survived[..seen.Length]);
        Assert.Contains($"{survived.Length} of 120 stands already", resumed.Error);
        Assert.Equal(survived, Finished()[..survived.Length]);
        Assert.Equal(120, Finished().Length);

        string[] Finished()
        {
            try
            {
                using var store = CampaignStore.Open(PathOf("long"));
                return [.. store.Takes().Select(take => $"{take.Stand} {string.Join(' ', take.Fixes)}")];
            }
            catch (InputException) when (!process.HasExited)
            {
                return [];
            }
        }
    }

    [Fact]
    public async Task Points_can_be_added_and_redone_and_the_others_stay()
    {
        double[] first = Accuracies((await _folder.Simulate("a")).Json.GetProperty("metrics"));

        var run = await _folder.Simulate("a", PlanFolder.Plan.Replace("\"t6\"", "\"t6\", \"t9\""), "--redo", "t3");

        double[] second = Accuracies(run.Json.GetProperty("metrics"));
        Assert.Equal((first[0], first[2], 4), (second[0], second[2], second.Length));
        Assert.NotEqual(first[1], second[1]);
        using var database = Sqlite.Connection(PathOf("a"), SqliteOpenMode.ReadOnly);
        database.Open();
        Assert.Equal([2], database.Query("SELECT count(*) FROM take WHERE point = $0", row => row.GetInt32(0), "t3"));
    }

    [Theory]
    [InlineData("duration_s = 1", "duration_s = 2", "is 1 s against 2 s")]
    [InlineData("\"t1\", ", "", "gone or moved are the points 't1'")]
    [InlineData("duration_s = 1", "duration_s = 1\n[[antenna]]\nname = 'new'", "with another antenna are the anchors 'A1'")]
    public async Task A_campaign_does_not_go_on_under_another_plan(string old, string changed, string message)
    {
        await _folder.Simulate("a");
        byte[] before = File.ReadAllBytes(PathOf("a"));

        var run = await _folder.Simulate("a", PlanFolder.Plan.Replace(old, changed));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.Equal(before, File.ReadAllBytes(PathOf("a")));
    }

    [Fact]
    public async Task A_comparison_reports_plans_that_do_not_match()
    {
        _folder.EditSite("moved.toml", ("[8.20, 0.20, 2.89]", "[8.00, 0.20, 2.89]"));
        await _folder.Simulate("a");
        await _folder.Simulate("b", PlanFolder.Plan.Replace("site.toml", "moved.toml").Replace("tag 1", "tag 2"));

        var run = await _folder.Campaign("compare", "a", "b", "--json");

        Assert.Equal(
            ["at another place are the anchors 'A2'", "not in both are the tags 'tag 1', 'tag 2'"],
            run.Json.GetProperty("mismatches").EnumerateArray().Select(item => item.GetString()));
        Assert.Contains("do not match", run.Error);
    }

    [Fact]
    public async Task The_list_names_a_damaged_or_newer_campaign_and_goes_on()
    {
        await _folder.Simulate("good");
        File.WriteAllBytes(PathOf("cut"), File.ReadAllBytes(PathOf("good"))[..5000]);
        File.Copy(PathOf("good"), PathOf("newer"));
        using (var database = Sqlite.Connection(PathOf("newer"), SqliteOpenMode.ReadWrite))
        {
            database.Open();
            database.Execute("PRAGMA user_version = 2");
        }

        var run = await _folder.Campaign("list");

        Assert.Matches(@"good +paper-room +stock +3 of 3 +3 .* simulated", run.Out);
        Assert.Matches("(?s)cut.campaign: The campaign cannot be opened.*newer.campaign: .* format 2. Update rtls", run.Error);
        Assert.Contains("Did you mean 'good'?", (await _folder.Campaign("show", "god")).Error);
    }

    [Fact]
    public async Task Exports_carry_the_same_figures()
    {
        var metrics = (await _folder.Simulate("a")).Json.GetProperty("metrics");
        var (csv, json, table) =
            (_folder.Scratch.PathOf("a.csv"), _folder.Scratch.PathOf("a.json"), _folder.Scratch.PathOf("m.csv"));

        await _folder.Campaign("export", "a", "--out", csv);
        await _folder.Campaign("export", "a", "--out", json);
        await _folder.Campaign("export", "a", "--out", table, "--format", "metrics");

        var fromCsv = (await _folder.Campaign("show", csv, "--json")).Json;
        var fromJson = JsonElement.Parse(File.ReadAllText(json));
        Assert.Equal(Accuracies(metrics), Accuracies(fromCsv), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(10, fromCsv.GetProperty("fix_rate_hz").GetDouble(), 1.0);
        Assert.True(fromCsv.GetProperty("simulated").GetBoolean());
        Assert.Equal(Accuracies(metrics), Accuracies(fromJson.GetProperty("metrics")));
        Assert.Equal(File.ReadAllLines(csv).Length - 1, fromJson.GetProperty("samples").GetArrayLength());
        Assert.Equal(Accuracies(metrics)[2], double.Parse(File.ReadAllLines(table)[3].Split(',')[2], null), 1e-6);
    }

    [Fact]
    public async Task Another_systems_table_is_imported_by_naming_its_columns()
    {
        string table = _folder.Scratch.Write(
            "vendor log.csv", "Export 7\nSpot;Pos X;Pos Y [cm];Stamp\nt1;1980;79,0;10:00\nt2;3450;63;10:01\n");

        var run = await _folder.Campaign(
            "import", table, "--site", _folder.Scratch.PathOf("site.toml"), "--json",
            "--column", "point=Spot", "--column", "x_mm=Pos X", "--column", "y_cm=Pos Y [cm]");

        // From (1.95, 0.75) and (3.45, 0.75).
        Assert.Equal([0.05, 0.12], Accuracies(run.Json.GetProperty("metrics")), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(
            0.085, (await _folder.Campaign("show", "vendor log", "--json")).Json.GetProperty("accuracy_m").GetDouble(), 1e-9);
        Assert.Contains("no raw receptions", (await _folder.Campaign("feedback", "vendor log", "--out", _folder.Store)).Error);
    }
}
