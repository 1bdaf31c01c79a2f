using System.Diagnostics;
using System.Text.Json;

namespace Rtls.Tests.External;

/// <summary>A problem in a scratch folder, whose outside simulator is a script that solves a series RLC circuit.</summary>
internal sealed class Circuit : IDisposable
{
    public const string Goal = """
        [[goal]]
        measure = "worst_s11_db"
        band = ["2.4GHz", "2.5GHz"]
        """;

    /// <summary>Waits in a hook until the test lets it go, or its folder is gone.</summary>
    public const string Hold = """
        echo $$ >"$state/pid"; mv "$state/pid" "$state/held"; while [ -e "$state/held" ]; do sleep 0.05; done
        """;

    private const string Script = """
        state=$1 run=${PWD##*/}
        design=$(tr -d ' \n' <parameters.json)
        echo "$design $2" >>"$state/calls"
        . "$state/hook"
        echo "$design" | awk -F '[:,}]' '{
          print "# GHz S RI R 50"
          for (f = 2; f < 3.001; f += 0.05) {
            x = 6.283185307179586 * f * $4 - 1000 / (6.283185307179586 * f); d = ($2 + 50) ^ 2 + x ^ 2
            printf "%.2f %.15g %.15g\n", f, ($2 ^ 2 - 2500 + x ^ 2) / d, 100 * x / d
          } }' >out.s1p
        """;

    private readonly Scratch _scratch = new();

    /// <param name="hook">Shell text that each run begins with. It knows its $run number, $design and the $state folder.</param>
    /// <param name="simulator">More keys for [simulator].</param>
    /// <param name="arguments">More items for the command.</param>
    public Circuit(
        string hook = "", string simulator = "", string goals = Goal, string result = "'out.s1p'", string arguments = "")
    {
        Peers.Find("sh");
        Peers.Find("awk");
        Write("hook", hook);
        Write("calls", "");
        Write("circuit.sh", Script);
        Problem = Write("problem.toml", $$"""
            format = 1
            [parameters]
            ohms = { start = 30, min = 20, max = 90, step = 0.01 }
            nanohenries = { start = 5, min = 2, max = 8, step = 0.001 }
            [simulator]
            command = ["sh", "circuit.sh", '{{_scratch.Folder}}', {{arguments}}]
            result = {{result}}
            {{simulator.Replace("STATE", _scratch.Folder)}}
            {{goals}}
            """);
        Out = PathOf("out");
    }

    public string Problem { get; }

    public string Out { get; set; }

    public string Journal => Path.Combine(Out, "journal.jsonl");

    /// <summary>The design of each time that the simulator began, by its own count.</summary>
    public string[] Calls => File.ReadAllLines(PathOf("calls"));

    public static async Task Until(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(20, TestContext.Current.CancellationToken))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(3), "What the test waits for never happened.");
        }
    }

    /// <summary>The parameters and goals of a result, with every digit.</summary>
    public static string Outcome(JsonElement result) =>
        $"{result.GetProperty("parameters")} {result.GetProperty("goals")} {result.GetProperty("simulations")}";

    /// <summary>What a run with no mishap comes to.</summary>
    public static async Task<(string Outcome, string[] Calls)> Undisturbed(params string[] options)
    {
        using var circuit = new Circuit();
        return (Outcome((await circuit.Optimize(options)).Json), [.. circuit.Calls.Order()]);
    }

    public string PathOf(string name) => _scratch.PathOf(name);

    public string Write(string name, string text) => _scratch.Write(name, text);

    public void Edit(string name, string from, string to)
    {
        string text = File.ReadAllText(PathOf(name));
        Assert.Contains(from, text);
        Write(name, text.Replace(from, to));
    }

    public string[] Arguments(params string[] options) => ["optimize", Problem, "--out", Out, "--json", .. options];

    public Task<CliRun> Optimize(params string[] options) => CliRun.Of(Arguments(options));

    public Task<CliRun> SimulateStart() => Optimize("--max-simulations", "1");

    /// <summary>Waits for a run to reach <see cref="Hold"/>, and returns its process id.</summary>
    public async Task<int> Held()
    {
        await Until(() => File.Exists(PathOf("held")));
        return int.Parse(File.ReadAllText(PathOf("held")), provider: null);
    }

    public void Release() => File.Delete(PathOf("held"));

    /// <summary>Runs rtls as a process of its own until a run is held, and then kills it with no warning.</summary>
    public async Task KillWhenHeld(bool withChildren, params string[] options)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "rtls.dll");
        using var rtls = Process.Start(
            new ProcessStartInfo(Peers.Find("dotnet"), [program, .. Arguments(options)]) { RedirectStandardError = true });
        try
        {
            await Held();
        }
        finally
        {
            rtls.Kill(withChildren);
            await rtls.WaitForExitAsync(TestContext.Current.CancellationToken);
        }
    }

    public void Dispose() => _scratch.Dispose();
}
