namespace Rtls.Tests.Antennas;

public sealed class DemoTests
{
    [Fact]
    public async Task The_demo_runs_the_loop_into_one_page_and_its_campaigns_compare_alike()
    {
        using var scratch = new Scratch();

        var demo = (await CliRun.Of("demo", "--out", scratch.Folder, "--max-simulations", "12", "--json")).Json;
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
    }
}
