using Rtls.Campaigns.Plans;

namespace Rtls.Tests.Antennas;

public sealed class DemoTests
{
    private const string Missed = "The prototype does not meet all its limits";

    [Fact]
    public async Task The_demo_runs_the_loop_into_one_page_and_its_campaigns_compare_alike()
    {
        using var scratch = new Scratch();

        var run = await CliRun.Of("demo", "--out", scratch.Folder, "--max-simulations", "12", "--json");
        var demo = run.Json;
        var again =
            (await CliRun.Of("campaign", "compare", scratch.PathOf("stock.csv"), scratch.PathOf("prototype.csv"), "--json")).Json;

        Assert.InRange(demo.GetProperty("worst_s11_db").GetDouble(), -20, -7);
        double accuracyM = demo.GetProperty("prototype").GetProperty("accuracy_m").GetDouble();
        Assert.InRange(accuracyM, 0.002, 0.1);
        Assert.Equal(accuracyM, again.GetProperty("b").GetProperty("accuracy_m").GetDouble(), 2e-4);
        Assert.True(again.GetProperty("simulated").GetBoolean());
        Assert.Equal(41, File.ReadLines(scratch.PathOf("stock.csv")).Count());
        string page = File.ReadAllText(scratch.PathOf("report.html"));
        Assert.Contains("The campaign is simulated", page);
        Assert.DoesNotMatch("src=|href=|url\\(|<script|NaN", page);
        Assert.NotEqual(demo.GetProperty("meets_limits").GetBoolean(), (run.Error + page).Contains(Missed));

        // The plans that it leaves are a user's own way to the same campaign.
        string store = scratch.PathOf("store");
        await CliRun.Of("campaign", "run", scratch.PathOf("plans/prototype.toml"), "--simulate", "--store", store);
        var rerun = (await CliRun.Of("campaign", "show", "prototype", "--per-stand", "--store", store, "--json")).Json;
        Assert.Equal(accuracyM, rerun.GetProperty("accuracy_m").GetDouble(), 1e-12);
        Assert.Equal(
            Path.GetFullPath(scratch.PathOf("prototype/board.json")),
            Path.GetFullPath(PlanFile.Read(scratch.PathOf("plans/prototype.toml")).Designs["spline"]));
    }

    [Fact]
    public async Task A_prototype_that_misses_its_limits_is_not_hidden_behind_a_verdict()
    {
        using var scratch = new Scratch();

        var run = await CliRun.Of("demo", "--out", scratch.Folder, "--max-simulations", "4", "--json");

        Assert.False(run.Json.GetProperty("meets_limits").GetBoolean());
        Assert.All([run.Error, File.ReadAllText(scratch.PathOf("report.html"))], text => Assert.Contains(Missed, text));
    }
}
