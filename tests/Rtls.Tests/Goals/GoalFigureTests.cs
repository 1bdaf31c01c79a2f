using System.Numerics;
using System.Text.Json;
using Rtls.Antennas.Circuits;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Tuning;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Outside = Rtls.Tests.External.Circuit;

namespace Rtls.Tests.Goals;

/// <summary>Each form of goal, from the file to its figure, against a formula.</summary>
public sealed class GoalFigureTests : IDisposable
{
    private const string S11 = "measure = 'worst_s11_db'";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData($"{S11}; channels = 5", "s11", 6.24)]
    [InlineData($"{S11}; channels = 5; at = '5GHz'", "s11", 5)]
    [InlineData("measure = 'worst_s22_db'; channels = [9]", "s22", 8.2368)]
    [InlineData("measure = 'worst_s21_db'; channels = 9; maximize = true", "s21", 8.2368)]
    // The resonance lies between the two channels, where the goal does not hold.
    [InlineData("measure = 'worst_s12_db'; channels = [5, 9]; at_most = -1", "s21", 6.7392)]
    [InlineData($"{S11}; channels = [5, 9]; at_least = -20", "s11", 6.7392)]
    public async Task A_circuits_figure_is_that_of_its_resonator(string goals, string quantity, double worstGHz)
    {
        var result = (await Optimize(GoalFiles.Circuit(goals), "--max-simulations", "4")).Json;

        double nanohenries = result.GetProperty("parameters").GetProperty("nh").GetDouble();
        Assert.Equal(ResonatorDb(quantity, worstGHz, nanohenries), Figure(result, "value"), 1e-4);
    }

    [Fact]
    public async Task A_circuit_is_judged_between_the_points_of_every_channel_and_its_report_shows_each()
    {
        // 4 nH resonate at 7.96 GHz, between the ends of channel 9.
        string text = GoalFiles.Circuit("measure = 'worst_s12_db'; channels = [5, 9]; points = 2; at_most = -1.04");
        var run = await Optimize(text.Replace("5, min = 4.9, max = 5.1", "4, min = 3.99, max = 4.01"), "--max-simulations", "4");

        Assert.Equal(ResonatorDb("s21", 7.958, nanohenries: 4), Figure(run.Json, "value"), 0.003);
        Assert.Contains("more points", run.Error);
        string report = File.ReadAllText(_scratch.PathOf("out/report.html"));
        Assert.Contains("Worst S12 from 6.24 GHz to 6.7392 GHz and from 7.7376 GHz to 8.2368 GHz", report);
        Assert.Contains("transmission from port 2 to port 1", report);
        Assert.DoesNotContain("6.24 GHz to 8.2368 GHz", report);
    }

    [Theory]
    [InlineData("channels = 5", -10.02)]
    [InlineData("at = ['5GHz', '6GHz']", -10)]
    public void A_circuit_keeps_a_margin_where_it_holds_between_samples(string frequencies, double expectedDb)
    {
        var goal = CircuitDesign.ParseIfCircuit(GoalFiles.Circuit($"{S11}; {frequencies}; at_most = -10"), "c.toml").Goals[0];

        Assert.Equal(expectedDb, 20 * Math.Log10(goal.LargestTerm.Value), 1e-9);
    }

    [Theory]
    [InlineData("at = '2.45GHz'", new[] { 2.45 }, "")]
    [InlineData("at = ['2.3GHz', '2.1GHz']; band = ['2.2GHz', '2.25GHz']", new[] { 2.1 }, "")]
    [InlineData("at = '2.425GHz'", new[] { 2.4, 2.45 },
        "no s11 at 2.425 GHz, so it is interpolated between 2.4 GHz and 2.45 GHz")]
    public async Task A_simulators_figure_at_a_frequency_is_its_sample_or_is_said_to_be_interpolated(
        string frequencies, double[] samplesGHz, string warning)
    {
        using var outside = new Outside(goals: Tables($"{S11}; {frequencies}"));

        var run = await outside.SimulateStart();

        var mean = samplesGHz.Select(OutsideS11).Aggregate(Complex.Add) / samplesGHz.Length;
        Assert.Equal(20 * Math.Log10(mean.Magnitude), Figure(run.Json, "best"), 1e-9);
        Assert.Contains(warning, run.Error);
        Assert.Equal(samplesGHz.Length > 1, run.Error.Contains("interpolated"));
    }

    [Fact]
    public async Task A_frequency_beyond_a_simulators_sweep_is_refused()
    {
        using var outside = new Outside(goals: Tables($"{S11}; at = '3.5GHz'"));

        var run = await outside.SimulateStart();

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("Widen the sweep.", run.Error);
    }

    [Fact]
    public async Task A_simulators_dip_between_a_goals_points_is_reported_as_a_miss()
    {
        using var outside = new Outside(goals: Tables($"{S11}; band = ['2GHz', '2.5GHz']; points = 2; at_least = -11"));

        var run = await outside.SimulateStart();

        Assert.Equal(20 * Math.Log10(OutsideS11(2.25).Magnitude), Figure(run.Json, "best"), 1e-9);
        Assert.False(run.Json.GetProperty("meets_limits").GetBoolean());
        Assert.Contains("more points", run.Error);
    }

    [Fact]
    public async Task A_simulators_goals_are_summed_by_their_weights()
    {
        const string Hook = """
            echo "$design" |
              awk -F '[:,}]' '{ printf "{\"cost\": %.15g, \"gain\": %.15g}", ($2 - 40) ^ 2, -($2 - 80) ^ 2 }' >a.json
            """;
        using var outside = new Outside(
            Hook, result: "'a.json'", goals: Tables("measure = 'cost' | measure = 'gain'; maximize = true; weight = 3"));

        var result = (await outside.Optimize("--max-simulations", "60")).Json;

        Assert.Equal((40 + (3 * 80)) / 4.0, result.GetProperty("parameters").GetProperty("ohms").GetDouble(), 0.3);
    }

    [Fact]
    public void A_boards_goals_on_other_ports_have_the_solvers_values_and_slopes()
    {
        var design = Design.Parse(
            GoalFiles.Design($"measure = 'worst_s21_db'; at = '5GHz'; maximize = true | {S11}; at = '5GHz'; at_least = -3"), "d");
        var responses = new Responses(design);
        var model = new SolvedDesign(design, responses, MeshRules.For(Fidelity.Coarse));
        var cancellation = TestContext.Current.CancellationToken;

        var (centre, longer) = (model.EvaluateWithJacobian([6], cancellation), model.Evaluate([6.02], cancellation));

        // What the stub does not reflect goes on, but for a little loss. A longer one is nearer to a short.
        double[] powers = [.. centre.Responses[..2].Select(negatedDb => Math.Pow(10, -negatedDb / 10))];
        Assert.InRange(powers.Sum(), 0.93, 1.001);
        Assert.True(centre.Jacobian[0, 0] > 0 && centre.Jacobian[1, 0] < 0);
        Assert.Equal(1, (longer.Responses[0] - centre.Responses[0]) / 0.02 / centre.Jacobian[0, 0], 0.15);
    }

    private static double Figure(JsonElement result, string key) => result.GetProperty("goals")[0].GetProperty(key).GetDouble();

    private static string Tables(string goals) => $"[[goal]]\n{goals}".Replace("|", "\n[[goal]]\n").Replace(';', '\n');

    /// <summary>Of 30 ohms, 5 nH and 1 pF in series.</summary>
    private static Complex OutsideS11(double gigahertz) => Reflection(30 + Series(gigahertz, nanohenries: 5, picofarads: 1));

    private static double ResonatorDb(string quantity, double gigahertz, double nanohenries)
    {
        const double LoadOhms = 50 * 200 / 250.0;
        var series = Series(gigahertz, nanohenries, picofarads: 0.1);
        var s = quantity switch
        {
            "s11" => Reflection(series + LoadOhms),
            "s22" => Reflection(1 / ((1 / (series + 50)) + (1 / 200.0))),
            _ => 2 * LoadOhms / (50 + series + LoadOhms),
        };
        return 20 * Math.Log10(s.Magnitude);
    }

    private static Complex Series(double gigahertz, double nanohenries, double picofarads) =>
        new(0, (Math.Tau * gigahertz * nanohenries) - (1000 / (Math.Tau * gigahertz * picofarads)));

    private static Complex Reflection(Complex ohms) => (ohms - 50) / (ohms + 50);

    private Task<CliRun> Optimize(string text, params string[] options) =>
        CliRun.Of(["antenna", "optimize", _scratch.Write("a.toml", text), "--out", _scratch.PathOf("out"), "--json", .. options]);
}
