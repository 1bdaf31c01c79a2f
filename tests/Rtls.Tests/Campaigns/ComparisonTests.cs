using Rtls.Campaigns;

namespace Rtls.Tests.Campaigns;

public sealed class ComparisonTests : IDisposable
{
    private static readonly string Sample = Paths.InRepository("tests/Rtls.Tests/Samples/campaign-v1.csv");
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private static Campaign WithErrorsCm(params double[] errorsCm) =>
        new([.. errorsCm.Select((cm, i) => new CampaignSample($"p{i}", "1", cm / 100))], Simulated: false);

    [Fact]
    public async Task The_published_campaign_gives_the_published_figures_and_is_inconclusive()
    {
        var json = (await CliRun.Of("campaign", "compare",
            Paths.InReferenceData("campaign/stock.csv"), Paths.InReferenceData("campaign/prototype.csv"), "--json")).Json;
        double Cm(string side, string key) => 100 * json.GetProperty(side).GetProperty(key).GetDouble();

        (string Key, double Stock, double Prototype)[] table =
        [
            ("accuracy_m", 22.46, 21.28), ("median_accuracy_m", 21.95, 19.39),
            ("precision_m", 5.065, 4.30), ("median_precision_m", 4.74, 4.11),
        ];
        Assert.All(table, row => Assert.Equal(row.Stock, Cm("a", row.Key), 0.006));
        Assert.All(table, row => Assert.Equal(row.Prototype, Cm("b", row.Key), 0.006));
        Assert.Equal(-0.0118, json.GetProperty("difference_m").GetDouble(), 4);
        Assert.Equal(
            [-0.0972, 0.0736], json.GetProperty("interval_m").EnumerateArray().Select(e => Math.Round(e.GetDouble(), 4)));
        Assert.Equal(0.76, json.GetProperty("p_value").GetDouble(), 2);
        Assert.Equal("inconclusive", json.GetProperty("verdict").GetString());
    }

    [Fact]
    public void The_interval_is_Students()
    {
        // Differences of 1, 2 and 3 cm have a standard error of 1/sqrt(3); tables give t = 4.3027 for two degrees of freedom.
        var comparison = Comparison.Of(WithErrorsCm(10, 20, 30), WithErrorsCm(11, 22, 33));

        Assert.Equal(2 - 4.3027 / Math.Sqrt(3), 100 * comparison.IntervalM.Low, 0.001);
        Assert.Equal(2 + 4.3027 / Math.Sqrt(3), 100 * comparison.IntervalM.High, 0.001);
        Assert.Equal(1 - Math.Sqrt(12.0 / 14), comparison.PValue, 6);
    }

    [Theory]
    [InlineData(5, 14, 25, 0.02, "Better", "more accurate")]
    [InlineData(15, 26, 35, 0.02, "Worse", "less accurate")]
    [InlineData(15, 26, 35, 0.1, "Equivalent", "within 10 cm")]
    [InlineData(10, 20, 30, 0.02, "Equivalent", "within 2 cm")]
    [InlineData(15, 15, 30, 0.02, "Inconclusive", "more points")]
    public void The_verdict_follows_the_interval(double p0, double p1, double p2, double marginM, string verdict, string words)
    {
        var comparison = Comparison.Of(WithErrorsCm(10, 20, 30), WithErrorsCm(p0, p1, p2), marginM);

        Assert.Equal(verdict, comparison.Verdict.ToString());
        Assert.Contains(words, comparison.Explain("A", "B"));
    }

    [Fact]
    public void Each_point_counts_once_and_its_precision_is_its_worst_departure()
    {
        var metrics = CampaignMetrics.Of(CampaignCsv.Read(Sample));

        // The errors are 5 and 13 cm at one point, and 2 cm at the other.
        Assert.Equal(["door", "=desk"], metrics.Points.Select(point => point.Point));
        Assert.Equal((0.09 + 0.02) / 2, metrics.AccuracyM, 9);
        Assert.Equal((0.04 + 0) / 2, metrics.PrecisionM, 9);
    }

    [Fact]
    public void Campaigns_are_written_as_they_are_read()
    {
        CampaignCsv.Write(_scratch.PathOf("positions.csv"), CampaignCsv.Read(Sample));
        CampaignCsv.Write(_scratch.PathOf("errors.csv"), WithErrorsCm(12.5));

        Assert.Equal(File.ReadAllText(Sample), File.ReadAllText(_scratch.PathOf("positions.csv")));
        Assert.Equal("point,tag,error_m,origin\np0,1,0.125,measured\n", File.ReadAllText(_scratch.PathOf("errors.csv")));
    }

    [Fact]
    public async Task A_simulated_campaign_is_called_so_in_the_result()
    {
        string measured = _scratch.Write("b.csv", "point,tag,error_mm\n=desk,1,20\ndoor,1,90\n");
        var run = await CliRun.Of("campaign", "compare", Sample, measured);

        Assert.Contains($"A: {Sample} (simulated)", run.Out);
        Assert.DoesNotContain($"{measured} (simulated)", run.Out);
        Assert.Contains("equivalent. B and A are equally accurate to within 2 cm. This result is simulated.", run.Out);
        var json = (await CliRun.Of("campaign", "compare", Sample, measured, "--json")).Json;
        Assert.True(json.GetProperty("simulated").GetBoolean());
    }

    [Fact]
    public async Task Points_that_do_not_match_are_reported_and_left_out()
    {
        const string Header = "point,tag,true_x_cm,true_y_cm,x_cm,y_cm\n";
        var run = await CliRun.Of("campaign", "compare", "--json",
            _scratch.Write("a.csv", Header + "p,1,0,0,0,4\nq,1,0,0,0,6\nmoved,1,0,0,0,50\nold,1,0,0,0,50\n"),
            _scratch.Write("b.csv", Header + "new,1,0,0,0,90\nmoved,1,99,0,0,0\nq,1,0,0,0,7\np,1,0,0,0,5\n"));

        Assert.Equal(0.05, run.Json.GetProperty("a").GetProperty("accuracy_m").GetDouble(), 9);
        Assert.Equal(0.01, run.Json.GetProperty("interval_m")[1].GetDouble(), 9);
        Assert.Equal(
            ["only_in_a old", "only_in_b new", "moved moved"],
            run.Json.GetProperty("unmatched").EnumerateObject().Select(p => $"{p.Name} {p.Value[0]}"));
        Assert.Matches("(?s)'old'.*'new'.*'moved'", run.Error);
    }

    [Theory]
    [InlineData("point,tag,x_m,y_m\ndoor,1,0,0\n", "b.csv:1: The header lacks true_x_m, true_y_m")]
    [InlineData("point,tag,error_m\ndoor,1,-0.1\n", "b.csv:2: '-0.1' in column error_m is negative")]
    [InlineData("point,tag,error_m\ndoor,1,0.1\n", "only one point")]
    [InlineData("point,tag,true_x_m,true_y_m,x_m,y_m\np,1,0,0,0,0\np,1,5,0,5,0\n", "b.csv:3: Point 'p' has another")]
    public async Task A_campaign_that_cannot_be_compared_is_bad_input(string text, string message)
    {
        var run = await CliRun.Of("campaign", "compare", Sample, _scratch.Write("b.csv", text));

        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(message, run.Error);
    }
}
