using Rtls.External.Problems;
using Rtls.Files;

namespace Rtls.Tests.External;

public class ProblemFileTests
{
    private const string Problem = """
        format = 1
        [parameters]
        length = { start = 2, min = 1, max = 3 }
        [simulator]
        command = ["solve"]
        result = "a.s1p"
        # more
        [[goal]]
        measure = "worst_s11_db"
        band = ["2GHz", "3GHz"]
        # last
        """;

    [Theory]
    [InlineData("format = 1", "format = 2", "problem.toml:1: This version of rtls cannot read format 2")]
    [InlineData("start = 2", "start = 4", ":3: 'length' starts at 4")]
    [InlineData("max = 3", "max = 3, step = 2", ":3: 'length' has the step 2")]
    [InlineData("length", "'a b'", ":3: 'a b' cannot name a parameter")]
    [InlineData("[\"solve\"]", "\"solve model\"", ":5: 'command' must list a program")]
    [InlineData("\"solve\"", "'solve', '-l={{length}}'", ":5: Parameters do not go into the command")]
    [InlineData("\"solve\"", "'./solve'", ":5: There is no program './solve'")]
    [InlineData("a.s1p", "../a.s1p", ":6: The result must lie in the run's own folder")]
    [InlineData("a.s1p", "/a.s1p", ":6: The result must lie in the run's own folder")]
    [InlineData("a.s1p", "parameters.json", ":6: 'parameters.json' cannot be read as a result")]
    [InlineData("# more", "timeout = 5", ":7: The key 'timeout' is unknown here. Did you mean 'timeout_s'?")]
    [InlineData("# more", "files = ['absent']", ":7: There is no 'absent'")]
    [InlineData("# more", "templates = ['typo.txt']", "typo.txt:2: There is no parameter 'lenght'. Did you mean 'length'?")]
    [InlineData("worst_s11_db", "gain", ":9: A Touchstone file holds no 'gain'")]
    [InlineData("band = ", "# ", ":8: The goal names no frequencies")]
    [InlineData("# last", "at_most = -9\nat_least = -20", ":8: A goal takes one of")]
    [InlineData("# last", "[resonances]\ntargets = ['5GHz']\nsweep = ['1GHz', '4GHz']", ":12: The targets must lie inside")]
    [InlineData("# last", "[slurm]\noptions = ['-p short']", ":12: This is not one of sbatch's long options")]
    [InlineData("# last", "[slurm]\noptions = ['--wrap=true']", ":12: rtls decides --wrap itself")]
    public void A_fault_is_named_with_its_line(string from, string to, string message)
    {
        using var scratch = new Scratch();
        scratch.Write("typo.txt", "{{length}}\n{{lenght}}");
        string path = scratch.Write("problem.toml", Problem.Replace(from, to));
        Assert.Contains(message, Assert.Throws<InputException>(() => ProblemFile.Load(path)).Message);
    }

    [Fact]
    public async Task A_method_that_cannot_run_is_refused_before_any_simulation()
    {
        using var circuit = new Circuit();
        var run = await circuit.Optimize("--method", "solver-jacobian");
        Assert.Equal((2, 0), (run.ExitCode, circuit.Calls.Length));
        Assert.Contains("problem.toml: The method 'solver-jacobian' needs", run.Error);
    }

    [Fact]
    public async Task A_missing_program_is_reported_with_the_log()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("problem.toml", Problem.Replace("solve", "no-such-solver"));
        var run = await CliRun.Of("optimize", path, "--out", scratch.PathOf("out"));
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("no-such-solver", run.Error);
    }

    [Fact]
    public async Task The_openEMS_example_simulates_its_start()
    {
        await Peers.Python("openEMS", "-c", "");
        using var scratch = new Scratch();
        string problem = Paths.InRepository("examples/openems/problem.toml");
        var result = (await CliRun.Of("optimize", problem, "--out", scratch.Folder, "--max-simulations", "1", "--json")).Json;

        // The patch starts out too long, so it is badly matched, but it does take power.
        Assert.InRange(result.GetProperty("goals")[0].GetProperty("start").GetDouble(), -4, -0.5);
    }
}
