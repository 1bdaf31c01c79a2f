namespace Rtls.Tests.External;

public class ResultTests
{
    private const string Band = "band = ['2GHz', '3GHz']";
    private const string S11 = $"measure = 'worst_s11_db'\n{Band}";
    private const string TwoPort = "# GHz S DB R 50\n2 -11 0 -1 0 -31 0 -22 0\n3 -12 0 -2 0 -32 0 -21 0\n";
    private const string Gain = "Simulated gain\nFreq [MHz];Gain (dBi)\n1000;-9\n2000;3,5\n2500;2,5\n3000;4\n4000;9\n";

    [Theory]
    [InlineData("a.s2p", TwoPort, S11, -11)]
    [InlineData("a.s2p", TwoPort, $"measure = 'worst_s21_db'\nat_least = -3\n{Band}", -2)]
    [InlineData("a.s2p", TwoPort, $"measure = 'worst_s12_db'\nat_most = -3\n{Band}", -31)]
    [InlineData("a.s2p", TwoPort, $"measure = 'worst_s2_2_db'\n{Band}", -21)]
    [InlineData("a.s1p", "# GHz S RI\n1 0 0\n21 0.6 0.8\n", S11, -20)]
    [InlineData("a.s1p", "# GHz S RI\n2.0000001 0.1 0\n2.9999999 0.1 0\n", S11, -20)]
    [InlineData("a.s1p", "# GHz S RI\n2 0 0\n2.5 0.1 0\n2.5 0.1 0\n3 0 0\n", S11, -20)]
    [InlineData("a.s1p", "# GHz S RI\n2 0 0\n2.5 0.1 0\n2.5 0.1 0\n3 0 0\n", "measure = 'worst_s11_db'\nat = '2.5GHz'", -20)]
    [InlineData("a.csv", Gain, "measure = 'gain_dbi'\nat = ['2.25GHz', '3GHz']\nmaximize = true", 3)]
    [InlineData("a.csv", "frequency_hz,s11_re,s11_im\n2e9,0.06,0.08\n3e9,0,0.01\n", S11, -20)]
    [InlineData("a.csv", "frequency_ghz\tS11 (dB)\n1\t0\n2\t-15\n2.5\t-9\n3\t-14\n", S11, -9)]
    [InlineData("a.csv", Gain, $"measure = 'gain_dbi'\nmaximize = true\n{Band}", 2.5)]
    [InlineData("a.csv", Gain, "measure = 'gain_dbi'", 9)]
    [InlineData("a.csv", Gain, $"measure = 'gain_dbi'\n[[goal]]\nmeasure = 'gain_dbi'\nat_least = 2\n{Band}", 9)]
    [InlineData("a.json", """{"frequency_ghz": [1, 4], "s11_db": [0, 0], "s11_deg": [0, 180]}""", S11, -9.542425094)]
    [InlineData("a.json", """{"note": "text", "Area_mm2": 120.5}""", "measure = 'area_mm2'", 120.5)]
    public async Task A_goal_takes_the_worst_value_in_its_band(string name, string content, string goal, double expected)
    {
        var result = (await Simulate(name, content, goal)).Json;
        Assert.Equal(expected, result.GetProperty("goals")[0].GetProperty("best").GetDouble(), 1e-6);
        Assert.True(result.GetProperty("meets_limits").GetBoolean());
    }

    [Theory]
    [InlineData("a.s2p", TwoPort, $"measure = 'worst_s31_db'\n{Band}", "There is no s31 in a.s2p.")]
    [InlineData("a.csv", "frequency_ghz,s11_db\n2,-3\n3,NaN\n", S11, "a.csv:3: 'NaN'")]
    [InlineData("a.csv", "frequency,s11_db\n2,-3\n3,-3\n", S11, "Give frequency_hz")]
    [InlineData("a.csv", "frequency_ghz,s11_db\n3,-3\n2,-3\n", S11, "no rising frequency")]
    [InlineData("a.csv", "", S11, "There is no s11 in a.csv.")]
    [InlineData("a.json", """{"cost": NaN}""", "measure = 'cost'", "a.json:1")]
    [InlineData("a.json", """{"cost": []}""", "measure = 'cost'", "empty or not finite")]
    [InlineData("a.json", """{"frequency_ghz": [2, 3], "s11_re": [0, 0], "s11_im": [0]}""", S11, "differ in length")]
    public async Task A_useless_result_is_named(string name, string content, string goal, string message)
    {
        var run = await Simulate(name, content, goal);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public async Task A_figure_from_a_second_file_is_maximized_within_a_limit()
    {
        using var circuit = new Circuit(
            """echo "$design" >more.json""", result: "['out.s1p', 'more.json']", goals: """
                [[goal]]
                measure = "ohms"
                maximize = true
                [[goal]]
                measure = "worst_s11_db"
                band = ["2.45GHz", "2.45GHz"]
                at_most = -20
                """);
        var result = (await circuit.Optimize("--max-simulations", "60")).Json;

        // At resonance, a reflection of 0.1 allows 50 * 1.1 / 0.9 ohms.
        Assert.InRange(result.GetProperty("parameters").GetProperty("ohms").GetDouble(), 60.5, 50 * 1.1 / 0.9);
    }

    private static async Task<CliRun> Simulate(string name, string content, string goal)
    {
        using var circuit = new Circuit($"""cp "$state/canned" {name}; exit""", "retries = 0", $"[[goal]]\n{goal}", $"'{name}'");
        circuit.Write("canned", content);
        return await circuit.SimulateStart();
    }
}
