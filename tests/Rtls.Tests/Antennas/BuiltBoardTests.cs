using Rtls.Antennas.Designs;
using Rtls.Antennas.Tuning;
using Rtls.Fdtd;
using Rtls.Files;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.Antennas;

/// <summary>An optimized design holds on a mesh that it was not tuned on, and on boards that are not as drawn.</summary>
public sealed class BuiltBoardTests : IDisposable
{
    private const string Smallest = """
        [[goal]]
        measure = "area_mm2"
        [[goal]]
        measure = "worst_s11_db"
        band = ["6GHz", "6.5GHz"]
        at_most = -10

        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private static double WorstDb(Board board) => board.Solve(Sweep(6, 6.5, 11, Fidelity.Finer)).Network.TraceDb(0, 0).Max();

    [Fact]
    public async Task Boards_pass_on_the_finer_mesh_up_to_the_quantile_of_the_yield_and_not_much_further()
    {
        // With the permittivity alone scattering, a yield is a quantile of it. A lower one makes the whip too short.
        const string Tolerances = "[tolerances]\netch_sigma = 0\neps_r_sigma_percent = 5\nyield_percent = 90\n";

        var run = await Optimize(Tolerances, 36);

        var board = BoardJson.Read(_scratch.PathOf("out/board.json"));
        Board Off(double sigmas) => board with { Substrate = board.Substrate with { EpsR = 3.55 * (1 - (0.05 * sigmas)) } };
        Assert.True(run.Json.GetProperty("meets_limits").GetBoolean(), run.Error);
        Assert.InRange(run.Json.GetProperty("simulations").GetInt32(), 10, 36);
        Assert.InRange(run.Json.GetProperty("confirmed_yield").GetDouble(), 0.9, 0.99);
        Assert.InRange(WorstDb(Off(1.28)), -10.3, -10);
        Assert.InRange(WorstDb(Off(2.5)), -10, -9);
    }

    [Fact]
    public async Task A_budget_too_small_for_the_finer_mesh_is_not_passed_over_in_silence()
    {
        string design = _scratch.Write("whip.toml", AntennaCommandTests.Whip.Replace("start = 5", "start = 10") + Smallest);

        var run = await CliRun.Of("antenna", "optimize", design, "--max-simulations", "4", "--out", _scratch.PathOf("out"));

        Assert.Contains("not checked on the finer mesh", run.Error);
        Assert.Contains("not checked on the finer mesh", File.ReadAllText(_scratch.PathOf("out/report.html")));
    }

    [Fact]
    public void A_limit_that_holds_on_the_fine_mesh_alone_is_missed()
    {
        var design = Design.Parse(AntennaCommandTests.Whip + Smallest, "whip.toml");
        Assessment At(double mm) => Assessment.Of(design, [mm], Fidelity.Coarse, TestContext.Current.CancellationToken);
        var (matched, tooShort) = (At(10), At(4));

        var check = new DesignCheck([10], Fine: matched, Finer: tooShort);

        Assert.True(new DesignCheck([10], matched, matched).MeetsLimits);
        Assert.False(check.MeetsLimits);
        Assert.Contains("but not on the finer one", Assert.Single(check.Warnings));
    }

    [Theory]
    [InlineData("yield_percent = 0.9\n" + Smallest, "50 to 99")]
    [InlineData("yield_percent = 90\n[[goal]]\nmeasure = 'area_mm2'\nat_most = 200", "the design has none")]
    public void A_yield_that_cannot_be_meant_is_refused_at_its_line(string text, string expected)
    {
        string design = $"{AntennaCommandTests.Whip}[tolerances]\n{text}";

        var error = Assert.Throws<InputException>(() => Design.Parse(design, "a.toml"));

        Assert.StartsWith("a.toml:25:", error.Message);
        Assert.Contains(expected, error.Message);
    }

    private Task<CliRun> Optimize(string tolerances, int runs) => CliRun.Of(
        "antenna", "optimize", _scratch.Write("whip.toml", AntennaCommandTests.Whip + tolerances + Smallest),
        "--max-simulations", $"{runs}", "--out", _scratch.PathOf("out"), "--json");
}
