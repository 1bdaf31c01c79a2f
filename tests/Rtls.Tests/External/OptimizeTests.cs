using System.Text;
using System.Text.Json;
using Rtls.External.Runners;

namespace Rtls.Tests.External;

public class OptimizeTests
{
    internal static readonly string[] AwkwardWords =
        ["two words", "$(touch hit)", "`touch hit`; touch hit", "\"'\\", "*", "", ":", "a\nb"];

    internal static string AwkwardItems => string.Join(", ", AwkwardWords.Select(word => JsonSerializer.Serialize(word)));

    internal static string EchoWords => """[ $run = 0001 ] && printf '%s|' "$@" >"$state/words" """;

    internal static void AssertWordsStayedText(Circuit circuit)
    {
        Assert.EndsWith($"|{string.Join('|', AwkwardWords)}|", File.ReadAllText(circuit.PathOf("words")));
        Assert.Empty(Directory.GetFiles(circuit.PathOf(""), "hit", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task Finds_the_circuits_known_optimum()
    {
        using var circuit = new Circuit();
        var result = (await circuit.Optimize()).Json;

        // The reactances at the band's ends are equal and opposite, and the resistance is the size of 50 + jX. C is 1 pF.
        double low = 2 * Math.PI * 2.4, high = 2 * Math.PI * 2.5, nanohenries = 1000 / (low * high);
        double reactance = (high - low) * nanohenries, ohms = double.Hypot(50, reactance);
        double bestDb = 20 * Math.Log10(double.Hypot(ohms - 50, reactance) / double.Hypot(ohms + 50, reactance));
        Assert.Equal(nanohenries, result.GetProperty("parameters").GetProperty("nanohenries").GetDouble(), 0.01);
        Assert.Equal(ohms, result.GetProperty("parameters").GetProperty("ohms").GetDouble(), 0.3);
        Assert.Equal(bestDb, result.GetProperty("goals")[0].GetProperty("best").GetDouble(), 0.2);

        string bestInput = Path.Combine(result.GetProperty("best_folder").GetString(), "parameters.json");
        Assert.True(JsonElement.DeepEquals(result.GetProperty("parameters"), JsonElement.Parse(File.ReadAllText(bestInput))));
        Assert.True(JsonElement.DeepEquals(result, JsonElement.Parse(File.ReadAllText(circuit.PathOf("out/summary.json")))));
        Assert.Equal(
            result.GetProperty("simulations").GetInt32() + 1, File.ReadAllLines(circuit.PathOf("out/history.csv")).Length);
        Assert.Equal(circuit.Calls.Length, result.GetProperty("runs_started").GetInt32());
    }

    [Fact]
    public async Task Differences_run_side_by_side_and_change_nothing()
    {
        // Neither of these two runs can end until the other has begun.
        using var circuit = new Circuit(
            "case $run in 000[23]) touch ../$run.up; until [ -e ../0002.up -a -e ../0003.up ]; do sleep 0.02; done; esac",
            "timeout_s = 60\nretries = 0");
        var result = (await circuit.Optimize("--parallel", "2", "--max-simulations", "8")).Json;
        Assert.Equal((await Circuit.Undisturbed("--parallel", "1", "--max-simulations", "8")).Outcome, Circuit.Outcome(result));
    }

    [Theory]
    [InlineData("echo no licence >&2; exit 3", "status 3")]
    [InlineData("echo no licence; exit 0", "wrote no out.s1p")]
    [InlineData("echo no licence; printf '# GHz S RI\\n2 0 0\\n2.45 nan nan\\n3 0 0\\n' >out.s1p; exit", "out.s1p:3")]
    [InlineData("echo no licence; printf '# GHz S RI\\n2 0 0\\n2.45 0 0\\n' >out.s1p; exit", "2.4 GHz to 2.5 GHz is needed")]
    [InlineData("echo no licence; kill -9 $PPID; exit", "was killed")]
    public async Task A_failed_run_is_reported_with_its_log_and_tried_again(string fault, string reason)
    {
        using var circuit = new Circuit($"if [ $run = 0002 ]; then {fault}; fi");
        var run = await circuit.Optimize("--max-simulations", "4");
        var failure = Assert.Single(run.Json.GetProperty("failures").EnumerateArray());
        Assert.Contains(reason, failure.GetProperty("reason").GetString());
        Assert.Equal("no licence\n", File.ReadAllText(failure.GetProperty("log").GetString()));
        Assert.Contains("| no licence", run.Error);
        Assert.Equal((await Circuit.Undisturbed("--max-simulations", "4")).Outcome, Circuit.Outcome(run.Json));
    }

    [Fact]
    public async Task Designs_that_always_fail_are_stepped_round_and_not_repeated_on_a_resume()
    {
        using var circuit = new Circuit("""case $design in '{"ohms":'[4-9]*) exit 1; esac""");
        var result = (await circuit.Optimize("--max-simulations", "16")).Json;
        Assert.InRange(result.GetProperty("parameters").GetProperty("ohms").GetDouble(), 31, 40);
        var failed = circuit.Calls.Where(call => call[8] >= '4').CountBy(call => call).ToList();
        Assert.NotEmpty(failed);
        Assert.All(failed, design => Assert.Equal(2, design.Value));

        var again = (await circuit.Optimize("--max-simulations", "16")).Json;
        Assert.Equal((Circuit.Outcome(result), 0), (Circuit.Outcome(again), again.GetProperty("runs_started").GetInt32()));
    }

    [Fact]
    public async Task A_hung_run_is_killed_with_all_that_it_started()
    {
        // One child is orphaned at once, and the other leaves the process group.
        Peers.Find("setsid");
        using var circuit = new Circuit(
            """if [ $run = 0001 ]; then (sleep 600 & echo $! >pids); setsid sleep 600 & echo $! $$ >>pids; wait; fi""",
            "timeout_s = 3\nretries = 3");
        var result = (await circuit.SimulateStart()).Json;
        Assert.Contains("still running after 3 s", result.GetProperty("failures")[0].GetProperty("reason").GetString());
        string[] ids = File.ReadAllText(circuit.PathOf("out/runs/0001/pids")).Trim().Split(' ', '\n');
        Assert.Equal(3, ids.Length);
        await Circuit.Until(() => !ids.Any(id => ProcessTree.IsAlive(ProcessTree.Identify(int.Parse(id, provider: null)))));
    }

    [Fact]
    public async Task An_old_result_is_never_taken_for_a_new_one()
    {
        using var circuit = new Circuit("exit 0", "files = ['out.s1p']", arguments: "'./out.s1p'");
        Directory.CreateDirectory(circuit.PathOf("out/runs/0001"));
        Array.ForEach(["out.s1p", "out/runs/0001/out.s1p"], name => circuit.Write(name, "# GHz S RI\n2 0.1 0\n3 0.1 0\n"));
        var run = await circuit.SimulateStart();
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("The start design cannot be simulated. The command wrote no out.s1p.", run.Error);

        // Once the cause is gone, the same folder serves.
        circuit.Write("hook", "");
        Assert.InRange((await circuit.SimulateStart()).Json.GetProperty("goals")[0].GetProperty("start").GetDouble(), -12, -8);
    }

    [Fact]
    public async Task Arguments_stay_text()
    {
        using var circuit = new Circuit(EchoWords, arguments: AwkwardItems);
        Assert.Equal(0, (await circuit.SimulateStart()).ExitCode);
        AssertWordsStayedText(circuit);
    }

    [Theory]
    [InlineData("latin1")]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public async Task A_template_keeps_every_byte_but_its_fields(string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] Bytes(string text) => [.. encoding.Preamble, .. encoding.GetBytes(text)];
        using var circuit = new Circuit(simulator: "templates = ['model.vbs']");
        circuit.Edit("problem.toml", "[simulator]", "edge = { start = [1, 2.5e-7], min = 0, max = [2, 1] }\n[simulator]");
        File.WriteAllBytes(circuit.PathOf("model.vbs"), Bytes("' µm {{}}\r\nR = {{ohms}} / {{ edge[2] }}\r\n"));
        var result = (await circuit.SimulateStart()).Json;
        Assert.Equal(Bytes("' µm {{}}\r\nR = 30.0 / 2.5E-07\r\n"), File.ReadAllBytes(circuit.PathOf("out/runs/0001/model.vbs")));
        Assert.Equal([1, 2.5e-7], result.GetProperty("parameters").GetProperty("edge").Deserialize<double[]>());
    }

    [Fact]
    public async Task Without_a_shell_a_run_still_leaves_its_log_and_status()
    {
        using var scratch = new Scratch();
        RunFolder ran = new(scratch.Folder, 1), missing = new(scratch.Folder, 2);
        Array.ForEach([ran, missing], folder => Directory.CreateDirectory(folder.FullPath));
        var (runner, job) = (new LocalRunner(hasShell: false), "");
        runner.Start([missing], ["./absent"], (_, _) => { });
        runner.Start([ran], [Peers.Find("sh"), "-c", "echo ${PWD##*/} >&2; exit 4"], (_, name) => job = name);
        await Circuit.Until(() => runner.WhyGone(job) is not null);
        Assert.Equal((4, 127), (ran.ReadExitStatus(), missing.ReadExitStatus()));
        Assert.Equal(["0001"], ran.ReadLogTail());
    }
}
