using System.Globalization;
using System.Numerics;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Tuning;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Networks;
using Rtls.Tests.FieldSolver;

namespace Rtls.Tests.Antennas;

public sealed class AntennaCommandTests : IDisposable
{
    /// <summary>A strip over a short ground: close to a quarter-wave monopole once it is tuned.</summary>
    internal const string Whip = """
        format = 1
        name = "<script>Whip"
        [parameters]
        length = { start = 5, min = 4, max = 12 }   # kept comment
        [substrate]
        name = "RO4003C"
        thickness = 0.813
        [outline]
        shape = "rectangle"
        x = [-7, 7]
        y = [0, "8 + length"]
        [[port]]
        x = 0
        y = 0
        width = 1.8
        [[top]]
        shape = "rectangle"
        x = [-0.9, 0.9]
        y = [0, "8 + length"]
        [[bottom]]
        shape = "rectangle"
        x = [-7, 7]
        y = [0, 8]

        """;

    private const string Goals = """
        [[goal]]
        measure = "area_mm2"
        [[goal]]
        measure = "worst_s11_db"
        channels = [5]
        at_most = -10
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private static double[][] Rows(string touchstone) => [.. File.ReadLines(touchstone).Where(line => line[0] is not ('!' or '#'))
        .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray())];

    [Theory]
    [InlineData("auto")]
    [InlineData("adaptive-differences")]
    public async Task Optimize_meets_its_limit_and_its_board_simulates_to_the_reported_figure(string method)
    {
        string design = _scratch.Write("whip.toml", Whip + Goals), folder = _scratch.PathOf("out");

        var result = (await CliRun.Of(
            "antenna", "optimize", design, "--method", method, "--max-simulations", "30", "--out", folder, "--json")).Json;
        var check = (await CliRun.Of(
            "antenna", "simulate", Path.Combine(folder, "board.json"), "--from", "6240MHz", "--to", "6739.2MHz", "--mesh",
            "fine", "--json")).Json;

        Assert.InRange(result.GetProperty("simulations").GetInt32(), 5, 30);
        Assert.InRange(result.GetProperty("worst_s11_db").GetDouble(), -10.3, -10);
        Assert.Equal(result.GetProperty("worst_s11_db").GetDouble(), check.GetProperty("worst_s11_db").GetDouble(), 0.02);
        double lengthMm = Design.Load(Path.Combine(folder, "design.toml")).Start[0];
        Assert.Equal(14 * (8 + lengthMm), result.GetProperty("area_mm2").GetDouble(), 1e-6);
        Assert.Contains("# kept comment", File.ReadAllText(Path.Combine(folder, "design.toml")));
        Assert.DoesNotContain("<script", File.ReadAllText(Path.Combine(folder, "report.html")));
    }

    [Fact]
    public void The_simplex_predictors_take_a_narrow_match_for_their_resonance()
    {
        var design = Design.Parse(Whip + "[[goal]]\nmeasure = 'worst_s11_db'\nat = ['6.5GHz']", "whip.toml");
        var options = new TuningOptions { Method = "simplex-predictors", MaxSimulations = 14 };

        var result = AntennaOptimizer.Optimize(design, options, TestContext.Current.CancellationToken);

        var (_, sweepHz, s11, _) = result.After.Outcome;
        Assert.Equal(6.5e9, sweepHz.Zip(s11).MinBy(point => point.Second.Magnitude).First, 0.2e9);
    }

    [Fact]
    public async Task Optimize_begins_at_a_listed_start()
    {
        string design = _scratch.Write("whip.toml", "starts = [[4], [11.5]]\n" + Whip + Goals), folder = _scratch.PathOf("out");

        await CliRun.Of("antenna", "optimize", design, "--start", "2", "--max-simulations", "4", "--out", folder);

        // So few runs leave no step to take.
        Assert.Equal([11.5], Design.Load(Path.Combine(folder, "design.toml")).Start);
    }

    [Theory]
    [InlineData("", "List some")]
    [InlineData("starts = [[6]]", "from 1 to 1")]
    [InlineData("starts = [[6],\n[7, 8]]", "whip.toml:2:")]
    [InlineData("starts = [[6],\n[13]]", "whip.toml:2:")]
    [InlineData("starts = [6, 7]", "whip.toml:1:")]
    public async Task A_start_that_is_missing_or_does_not_fit_is_refused(string starts, string expected)
    {
        string design = _scratch.Write("whip.toml", $"{starts}\n{Whip}{Goals}");

        var run = await CliRun.Of("antenna", "optimize", design, "--start", "2", "--out", _scratch.PathOf("out"));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Error);
    }

    [Fact]
    public void An_interrupted_search_keeps_its_best_design()
    {
        using var source = new CancellationTokenSource();
        var options = new TuningOptions { Progress = step => (step.Number == 5 ? source : null)?.Cancel() };

        var result = AntennaOptimizer.Optimize(Design.Parse(Whip + Goals, "whip.toml"), options, source.Token);

        Assert.Equal((true, 6), (result.Interrupted, result.Steps.Count));
        Assert.True(result.After.WorstS11Db < result.Before.WorstS11Db - 1);
    }

    [Fact]
    public async Task Simulate_writes_a_lines_delay_as_touchstone()
    {
        BoardJson.Write(_scratch.PathOf("line.json"), TestBoards.Line(1.8, 20));

        var result = (await CliRun.Of("antenna", "simulate", _scratch.PathOf("line.json"), "--from", "1GHz", "--to", "3000MHz",
            "--points", "3", "--mesh", "coarse", "--out", _scratch.PathOf("line.s2p"), "--json")).Json;

        double[][] rows = Rows(_scratch.PathOf("line.s2p"));
        Assert.Equal([1e9, 2e9, 3e9], rows.Select(row => row[0]));
        Assert.Equal(-20 * Math.Sqrt(2.79) * Physics.WavenumberPerMm(1e9), Math.Atan2(rows[0][4], rows[0][3]), 0.04);
        Assert.All(["cells", "steps", "seconds"], key => Assert.True(result.GetProperty(key).GetDouble() > 0));
    }

    [Fact]
    public async Task Simulate_writes_the_far_field_of_the_channels_in_the_sweep()
    {
        string design = _scratch.Write("whip.toml", Whip), folder = _scratch.PathOf("far");

        var result = (await CliRun.Of(
            "antenna", "simulate", design, "--from", "6GHz", "--to", "7GHz", "--mesh", "coarse", "--far-field", folder,
            "--json")).Json;

        Assert.Equal(
            ["channel-5.csv", "patterns.csv", "report.html"], Directory.GetFiles(folder).Select(Path.GetFileName).Order());
        Assert.InRange(result.GetProperty("patterns")[0].GetProperty("radiation_efficiency").GetDouble(), 0.9, 1);
        Assert.InRange(result.GetProperty("channels")[0].GetProperty("horizon_least_fidelity").GetDouble(), 0.99, 1);
        Assert.Equal(1 + (37 * 72), File.ReadLines(Path.Combine(folder, "channel-5.csv")).Count());
    }

    [Fact]
    public async Task Optimize_tells_goals_of_one_measure_apart()
    {
        const string Another = "\n[[goal]]\nmeasure = 'worst_s11_db'\nband = ['6GHz', '6.1GHz']\nat_most = -3";
        string design = _scratch.Write("whip.toml", Whip + Goals + Another);

        var run = await CliRun.Of("antenna", "optimize", design, "--max-simulations", "4", "--out", _scratch.PathOf("out"));

        Assert.Matches(@"limit -3, \w+  \(worst S11 from 6 GHz to 6.1 GHz\)", run.Out);
        Assert.DoesNotContain("(footprint)", run.Out);
    }

    [Fact]
    public async Task Simulate_says_where_its_report_is()
    {
        string design = _scratch.Write("whip.toml", Whip), folder = _scratch.PathOf("far");

        var run = await CliRun.Of(
            "antenna", "simulate", design, "--from", "4GHz", "--to", "5GHz", "--mesh", "coarse", "--far-field", folder);

        Assert.Contains($"Report: {Path.Combine(folder, "report.html")}", run.Out);
    }

    [Theory]
    [InlineData("simulate", "", "", "names no frequencies")]
    [InlineData("simulate", "", "--from 3.1 --to 5GHz", "has no unit")]
    [InlineData("simulate", "", "--from 6GHz --to 5GHz", "runs backwards")]
    [InlineData("simulate", "", "--from 4GHz --to 5GHz --points 1", "do not fit")]
    [InlineData("simulate", "", "--from 4GHz --to 5GHz --out OUT.s2p", "End it in .s1p")]
    [InlineData("simulate", "", "--from 4GHz --to 5GHz --far-field OUT --at 9GHz", "outside the sweep")]
    [InlineData("simulate", "", "--from 4GHz --to 5000GHz", "whip.toml: The board")]
    [InlineData("optimize", "", "--out OUT", "No goal says")]
    [InlineData("optimize", "[[goal]]\nmeasure = 'worst_s11'", "--out OUT", "whip.toml:25:")]
    [InlineData("optimize", "[[goal]]\nmeasure = 'worst_s11_db'", "--out OUT", "names no frequencies")]
    [InlineData("optimize", "[[goal]]\nmeasure = 'worst_s11_db'\nchannels = [5]\nat_most = 10", "--out OUT", "whip.toml:27:")]
    [InlineData(
        "optimize", "[[goal]]\nmeasure = 'worst_s11_db'\nband = ['5GHz', '7GHz']", "--method simplex-predictors --out OUT",
        "needs target frequencies")]
    public async Task Bad_input_gets_one_message_and_exit_2(string command, string goals, string arguments, string expected)
    {
        var rest = arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word.Replace("OUT", _scratch.PathOf("out")));

        var run = await CliRun.Of(["antenna", command, _scratch.Write("whip.toml", Whip + goals), .. rest]);

        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(expected, Assert.Single(run.Error.TrimEnd().Split('\n')));
    }

    [Theory]
    [InlineData(2, "11 21 12 22")]
    [InlineData(3, "11 12 13 21 22 23 31 32 33")]
    public void Touchstone_lists_a_two_port_by_columns_and_others_by_rows(int ports, string expected)
    {
        var s = new Complex[ports, ports];
        for (int n = 0; n < s.Length; n++)
        {
            s[n / ports, n % ports] = (10 * (n / ports)) + (n % ports) + 11;
        }

        TouchstoneWriter.Write(_scratch.PathOf("a"), new Network([1e9], [s], 50), ["two\n1 lines"]);

        Assert.Equal(
            expected, string.Join(' ', Rows(_scratch.PathOf("a")).SelectMany(row => row).Skip(1).Where(value => value != 0)));
    }
}
