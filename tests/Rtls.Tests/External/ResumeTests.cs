using Rtls.Cli;
using Rtls.External.Runners;

namespace Rtls.Tests.External;

public class ResumeTests
{
    private const string HoldRun5 = $"if [ $run = 0005 ]; then {Circuit.Hold}; fi";

    private static readonly string[] Budget = ["--max-simulations", "10", "--parallel", "2"];
    private static readonly Lazy<Task<(string Outcome, string[] Calls)>> Undisturbed = new(() => Circuit.Undisturbed(Budget));

    [Fact]
    public async Task A_run_that_finishes_after_the_kill_is_not_repeated()
    {
        using var circuit = new Circuit(HoldRun5);
        await circuit.KillWhenHeld(withChildren: false, Budget);
        circuit.Release();
        await Circuit.Until(() => File.Exists(circuit.PathOf("out/runs/0005/.rtls-exit")));
        await AssertEndsUndisturbed(circuit, circuit.Optimize(Budget), repeats: 0);
    }

    [Fact]
    public async Task A_run_that_outlives_the_kill_is_waited_for()
    {
        using var circuit = new Circuit(HoldRun5);
        await circuit.KillWhenHeld(withChildren: false, Budget);
        var resumed = circuit.Optimize(Budget);
        await Task.WhenAny(resumed, Task.Delay(1000, TestContext.Current.CancellationToken));
        Assert.False(resumed.IsCompleted);
        circuit.Release();
        await AssertEndsUndisturbed(circuit, resumed, repeats: 0);
    }

    [Fact]
    public async Task A_run_that_dies_in_the_kill_is_repeated_and_costs_no_retry()
    {
        using var circuit = new Circuit(HoldRun5, "retries = 0");
        await circuit.KillWhenHeld(withChildren: true, "--parallel", "1");
        await AssertEndsUndisturbed(circuit, circuit.Optimize(Budget), repeats: 1);
    }

    [Fact]
    public async Task An_interruption_stops_the_simulator_and_keeps_the_best_design()
    {
        using var circuit = new Circuit(HoldRun5, "retries = 0");
        using var interrupt = new CancellationTokenSource();
        var silent = new Terminal(TextWriter.Null, TextWriter.Null);
        var running = App.RunAsync(circuit.Arguments("--parallel", "1"), silent, interrupt.Token);
        string simulator = ProcessTree.Identify(await circuit.Held());
        Assert.True(ProcessTree.IsAlive(simulator));
        await interrupt.CancelAsync();
        Assert.Equal(1, await running);
        await Circuit.Until(() => !ProcessTree.IsAlive(simulator));
        Assert.Contains("\"cancelled\"", File.ReadAllText(circuit.PathOf("out/summary.json")));
        await AssertEndsUndisturbed(circuit, circuit.Optimize(Budget), repeats: 1);
    }

    [Fact]
    public async Task A_second_optimization_in_the_same_folder_is_refused()
    {
        using var circuit = new Circuit(HoldRun5);
        var first = circuit.Optimize(Budget);
        await circuit.Held();
        var second = await circuit.Optimize(Budget);
        circuit.Release();
        Assert.Equal(2, second.ExitCode);
        Assert.Contains("Another optimization is running", second.Error);
        await AssertEndsUndisturbed(circuit, first, repeats: 0);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public async Task A_torn_last_line_loses_nothing_and_a_larger_budget_goes_on(int bytesLost)
    {
        using var circuit = new Circuit();
        await circuit.Optimize("--max-simulations", "4");
        File.WriteAllBytes(circuit.Journal, File.ReadAllBytes(circuit.Journal)[..^bytesLost]);
        await AssertEndsUndisturbed(circuit, circuit.Optimize(Budget), repeats: 0);
        Assert.Equal(0, (await circuit.Optimize(Budget)).Json.GetProperty("runs_started").GetInt32());
    }

    [Fact]
    public async Task A_spent_time_budget_stops_after_the_start()
    {
        using var circuit = new Circuit();
        var result = (await circuit.Optimize("--max-minutes", "0")).Json;
        Assert.Equal(("time_budget", 1), (result.GetProperty("stop_reason").GetString(), circuit.Calls.Length));
    }

    [Theory]
    [InlineData("problem.toml", "max = 90", "max = 91", "[parameters]")]
    [InlineData("problem.toml", "2.5GHz", "2.6GHz", "[[goal]]")]
    [InlineData("problem.toml", "\"sh\", ", "\"sh\", \"-e\", ", "[simulator]")]
    [InlineData("circuit.sh", "R 50", "R 75", "the file circuit.sh")]
    [InlineData("model.txt", "R", "L", "the file model.txt")]
    [InlineData("parts/mesh.txt", "1", "2", "the file parts/mesh.txt")]
    [InlineData("out/journal.jsonl", "\"format\":1", "\"format\":2", "format 2")]
    [InlineData("out/journal.jsonl", "\"started\"", "\"sta", "journal.jsonl:2: This line of the journal is damaged")]
    public async Task A_change_is_noticed_and_nothing_is_lost(string file, string from, string to, string named)
    {
        using var circuit = new Circuit(simulator: "templates = 'model.txt'\nfiles = 'parts'");
        Directory.CreateDirectory(circuit.PathOf("parts"));
        circuit.Write("parts/mesh.txt", "1");
        circuit.Write("model.txt", "R = {{ohms}}");
        Assert.Equal(0, (await circuit.SimulateStart()).ExitCode);
        Assert.True(File.Exists(circuit.PathOf("out/runs/0001/parts/mesh.txt")));
        circuit.Edit(file, from, to);
        string journal = File.ReadAllText(circuit.Journal);

        var run = await circuit.Optimize();
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(named, run.Error);
        Assert.Equal(journal, File.ReadAllText(circuit.Journal));
    }

    [Fact]
    public async Task Comments_limits_and_other_spellings_are_no_change()
    {
        using var circuit = new Circuit();
        await circuit.SimulateStart();
        circuit.Edit("problem.toml", "[simulator]", "# A note.\r\n[simulator]\ntimeout_s = 900\nretries = 4");
        circuit.Edit("problem.toml", "2.4GHz", "2400 MHz");
        Assert.Equal(0, (await circuit.SimulateStart()).Json.GetProperty("runs_started").GetInt32());
    }

    [Fact]
    public async Task A_script_that_is_edited_midway_stops_the_optimization()
    {
        using var circuit = new Circuit("""echo "# edited" >>"$state/circuit.sh" """);
        var run = await circuit.Optimize();
        Assert.Equal((2, 1), (run.ExitCode, circuit.Calls.Length));
        Assert.Contains("circuit.sh: The file changed during the optimization.", run.Error);
    }

    [Fact]
    public async Task A_journal_of_format_1_still_resumes_its_problem()
    {
        using var scratch = new Scratch();
        File.Copy(Paths.InRepository("tests/Rtls.Tests/Samples/journal-format-1.jsonl"), scratch.PathOf("journal.jsonl"));
        string problem = Paths.InRepository("tests/Rtls.Tests/Samples/problem-format-1.toml");
        var result = (await CliRun.Of("optimize", problem, "--out", scratch.Folder, "--max-simulations", "1", "--json")).Json;
        Assert.Equal((0, 1), (result.GetProperty("runs_started").GetInt32(), result.GetProperty("failures").GetArrayLength()));
        var values = result.GetProperty("goals").EnumerateArray().Select(goal => goal.GetProperty("best").GetDouble());
        Assert.Equal([-20, 4, 120], values.Select(value => Math.Round(value, 9)));
    }

    private static async Task AssertEndsUndisturbed(Circuit circuit, Task<CliRun> run, int repeats)
    {
        var (result, expected) = ((await run).Json, await Undisturbed.Value);
        Assert.Equal(expected.Outcome, Circuit.Outcome(result));
        Assert.Equal(expected.Calls, circuit.Calls.Distinct().Order());
        Assert.Equal(expected.Calls.Length + repeats, circuit.Calls.Length);
        Assert.Empty(result.GetProperty("failures").EnumerateArray());
    }
}
