using Rtls.Antennas.Circuits;
using Rtls.Antennas.Designs;
using Rtls.External.Problems;
using Rtls.Files;
using Rtls.Rf;

namespace Rtls.Tests.Goals;

/// <summary>The same goals in a design, a circuit and a problem.</summary>
public sealed class GoalLanguageTests : IDisposable
{
    private const string S11 = "measure = 'worst_s11_db'";
    private const string Five = "6240-6739.2";
    private const string Nine = "7737.6-8236.8";

    private readonly Scratch _scratch = new();

    private string FilePath => _scratch.PathOf("file.toml");

    private Func<string, IEnumerable<string>>[] Readers =>
    [
        goals => Design.Parse(GoalFiles.Design(goals), FilePath).Goals
            .Select(g => Summary(g.Measure.Name, g.Measure.Bands, g.Measure.LargerIsBetter, g.Limit, g.Weight)),
        goals => CircuitDesign.ParseIfCircuit(GoalFiles.Circuit(goals), FilePath).Goals
            .Select(g => Summary(g.Measure.Name, g.Measure.Bands, g.Measure.LargerIsBetter, g.Limit, g.Weight)),
        goals => Problem(goals).Goals
            .Select(g => Summary(g.Quantity.Ports.Value.MeasureName, g.Bands, !g.IsLowerBetter, g.Limit, g.Weight)),
    ];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData($"{S11}; band = ['2GHz', '3000 mhz']", "worst_s11_db 2000-3000 small x1")]
    [InlineData($"{S11}; channels = 5", $"worst_s11_db {Five} small x1")]
    [InlineData($"{S11}; channels = [9, 5]; points = 7", $"worst_s11_db {Nine} {Five} small x1")]
    [InlineData($"{S11}; at = '2GHz'; at_most = -70", "worst_s11_db 2000-2000 small -70")]
    [InlineData($"{S11}; at = ['3GHz', '2GHz']; channels = []", "worst_s11_db 3000-3000 2000-2000 small x1")]
    [InlineData($"{S11}; at = '1GHz'; channels = 9; band = ['2GHz', '3GHz']",
        $"worst_s11_db 2000-3000 {Nine} 1000-1000 small x1")]
    [InlineData($"{S11}; channels = 5; at = []; at_least = -3", $"worst_s11_db {Five} large -3")]
    [InlineData($"{S11}; channels = 5; maximize = false", $"worst_s11_db {Five} small x1")]
    [InlineData("measure = ' Worst_S21_dB'; channels = 5; at_most = -30", $"worst_s21_db {Five} small -30")]
    [InlineData("measure = 'worst_s1_2_db'; channels = 5; at_least = -1", $"worst_s12_db {Five} large -1")]
    [InlineData($"{S11}; channels = 5; weight = 3 | measure = 'worst_s22_db'; channels = 9; maximize = true; weight = 0.5",
        $"worst_s11_db {Five} small x3 | worst_s22_db {Nine} large x0.5")]
    public void A_goal_means_the_same_in_every_kind_of_file(string goals, string expected) =>
        Assert.All(Readers, read => Assert.Equal(expected, string.Join(" | ", read(goals))));

    [Theory]
    [InlineData("channels = 5", "The key 'measure' is missing.")]
    [InlineData(S11, "The goal names no frequencies. Add band = ")]
    [InlineData($"{S11}; chanels = 5", "Did you mean 'channels'?")]
    [InlineData($"{S11}; channels = []", "'channels' has 0 items.")]
    [InlineData($"{S11}; at = []", "'at' has 0 items.")]
    [InlineData($"{S11}; channels = 4", "Channel 4 is not supported.")]
    [InlineData($"{S11}; at = 2.45", "has no unit")]
    [InlineData($"{S11}; band = ['3GHz', '2GHz']", "The band ends below its start.")]
    [InlineData($"{S11}; band = '3GHz'", "'band' must be a list")]
    [InlineData($"{S11}; channels = 5; points = 1", "Use 2 to 1001.")]
    [InlineData($"{S11}; channels = 5; at_most = '-10dB'", "'at_most' must be a number")]
    [InlineData($"{S11}; channels = 5; at_most = -9; at_least = -20", "A goal takes one of")]
    [InlineData($"{S11}; channels = 5; at_least = -9; maximize = true", "A goal takes one of")]
    [InlineData($"{S11}; channels = 5; maximize = 1", "must be true or false")]
    [InlineData($"{S11}; channels = 5; at_most = -9; weight = 2", "has no weight")]
    [InlineData($"{S11}; channels = 5; weight = 0", "'weight' is 0, which is out of range.")]
    public void A_fault_gets_the_same_error_in_every_kind_of_file(string goals, string expected)
    {
        var messages = Readers.Select(read => Assert.Throws<InputException>(() => read(goals)).Message);

        string message = Assert.Single(messages.Distinct());
        Assert.StartsWith($"{FilePath}:2: ", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData(0, "measure = 'worst_s31_db'; channels = 5", "S31 needs 3 ports, and the file has 2.")]
    [InlineData(1, "measure = 'worst_s13_db'; channels = 5", "S13 needs 3 ports, and the file has 2.")]
    [InlineData(0, "measure = 'worst_s11'; channels = 5", "Did you mean 'worst_s11_db'?")]
    [InlineData(0, "measure = 'delay_spread_ps'; at = '5GHz'", "'at' does not apply to delay_spread_ps. Remove it. This measure")]
    [InlineData(0, "measure = 'resonance_error_mhz'", "names no frequencies. Add at = [\"2.45GHz\"].")]
    [InlineData(0, "measure = 'area_mm2'; maximize = true", "'maximize' works against area_mm2, which is better small.")]
    [InlineData(0, "measure = 'penalized_area_mm2'; channels = 5; at_most = 9", "which takes no limit")]
    [InlineData(1, "measure = 'least_bandwidth_mhz'; channels = 5", "'channels' does not apply to least_bandwidth_mhz.")]
    [InlineData(1, "measure = 'least_transmission_db'; port = 2; channels = 5; at_most = -3", "set a limit with at_least.")]
    [InlineData(1, "measure = 'worst_s21_db'; port = 2; channels = 5", "'port' does not apply to worst_s21_db.")]
    public void What_a_measure_cannot_take_is_refused(int kind, string goals, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Readers[kind](goals)).Message);

    [Fact]
    public async Task Points_with_no_band_are_refused_but_a_circuit_still_opens_with_a_warning()
    {
        const string Goal = $"{S11}; at = '2GHz'; points = 5";
        string message = Assert.Throws<InputException>(() => Readers[0](Goal)).Message;
        Assert.Equal(message, Assert.Throws<InputException>(() => Problem(Goal)).Message);

        _scratch.Write("file.toml", GoalFiles.Circuit(Goal));
        var run = await CliRun.Of("antenna", "optimize", FilePath, "--out", _scratch.PathOf("out"), "--max-simulations", "4");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void Points_are_the_samples_of_the_band_and_of_each_channel()
    {
        const string Goal = $"{S11}; band = ['2GHz', '3GHz']; channels = 5; at = '9GHz'; points = 3";
        double[] expectedHz = [2e9, 2.5e9, 3e9, 6240e6, 6489.6e6, 6739.2e6, 9e9];

        Assert.Equal(expectedHz, Design.Parse(GoalFiles.Design(Goal), FilePath).Goals[0].Measure.SweepHz);
        Assert.Equal(expectedHz, CircuitDesign.ParseIfCircuit(GoalFiles.Circuit(Goal), FilePath).Goals[0].Measure.SweepHz);
        Assert.Equal(expectedHz, Problem(Goal).Goals[0].Frequencies.SamplesHz(_ => []));
    }

    [Theory]
    [InlineData("channels = [5]; weight = 1", true)]
    [InlineData("channels = 5; weight = 2", false)]
    [InlineData("channels = 5; points = 3", false)]
    [InlineData("channels = 5; at = '2GHz'", false)]
    public void A_journal_notices_every_key_that_changes_a_goal(string keys, bool isSame) => Assert.Equal(
        isSame, Problem($"{S11}; channels = 5").Fingerprint()["[[goal]]"] == Problem($"{S11}; {keys}").Fingerprint()["[[goal]]"]);

    private static string Summary(string name, IEnumerable<FrequencyBand> bands, bool isLarger, double? limit, double weight) =>
        $"{name} {string.Join(' ', bands.Select(band => $"{band.LowHz / 1e6}-{band.HighHz / 1e6}"))} "
        + $"{(isLarger ? "large" : "small")} {(limit is null ? $"x{weight}" : $"{limit}")}";

    private ProblemFile Problem(string goals) => ProblemFile.Load(_scratch.Write("file.toml", GoalFiles.Problem(goals)));
}
