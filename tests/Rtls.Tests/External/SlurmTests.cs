namespace Rtls.Tests.External;

/// <summary>Against the real Slurm that tools/slurm.sh starts.</summary>
public class SlurmTests
{
    private const string HoldRun2 = $"if [ $run = 0002 ]; then echo $SLURM_JOB_ID >\"$state/job\"; {Circuit.Hold}; fi";

    private static readonly string[] Budget = ["--max-simulations", "4"];

    [Fact]
    public async Task Differences_go_as_one_array_and_users_text_stays_text()
    {
        await RequireSlurm();
        using var circuit = new Circuit(
            $"""
            {OptimizeTests.EchoWords}
            echo "$SLURM_ARRAY_JOB_ID $SLURM_ARRAY_TASK_COUNT $(squeue -h -j $SLURM_JOB_ID -o %k | head -n 1)" >../$run.job
            """,
            goals: $"{Circuit.Goal}\n[slurm]\noptions = ['--comment=$(touch hit); x']", arguments: OptimizeTests.AwkwardItems);
        circuit.Out = circuit.PathOf("a 'b' $(touch hit) 100%j");
        var result = (await circuit.Optimize(["--slurm", .. Budget])).Json;

        Assert.Equal((await Circuit.Undisturbed(Budget)).Outcome, Circuit.Outcome(result));
        OptimizeTests.AssertWordsStayedText(circuit);
        string job = File.ReadAllText(Path.Combine(circuit.Out, "runs/0002.job"));
        Assert.EndsWith(" 2 $(touch hit); x\n", job);
        Assert.Equal(job, File.ReadAllText(Path.Combine(circuit.Out, "runs/0003.job")));
    }

    [Fact]
    public async Task Jobs_that_outlive_a_kill_are_waited_for_and_not_submitted_again()
    {
        await RequireSlurm();
        using var circuit = new Circuit(HoldRun2);
        await circuit.KillWhenHeld(withChildren: true, ["--slurm", .. Budget]);
        var resumed = circuit.Optimize(["--slurm", .. Budget]);
        await Task.WhenAny(resumed, Task.Delay(3000, TestContext.Current.CancellationToken));
        Assert.False(resumed.IsCompleted);
        circuit.Release();

        var expected = await Circuit.Undisturbed(Budget);
        Assert.Equal(expected.Outcome, Circuit.Outcome((await resumed).Json));
        Assert.Equal(expected.Calls, circuit.Calls.Order());
    }

    [Fact]
    public async Task A_job_that_someone_cancels_is_tried_again()
    {
        await RequireSlurm();
        using var circuit = new Circuit("if [ $run = 0001 ]; then scancel $SLURM_JOB_ID; sleep 600; fi");
        var result = (await circuit.Optimize("--slurm", "--max-simulations", "1")).Json;
        Assert.Equal((1, 2), (result.GetProperty("failures").GetArrayLength(), circuit.Calls.Length));
    }

    [Fact]
    public async Task A_hung_job_is_cancelled()
    {
        await RequireSlurm();
        using var circuit = new Circuit(HoldRun2.Replace("0002", "0001"), "timeout_s = 3\nretries = 3");
        var result = (await circuit.Optimize("--slurm", "--max-simulations", "1")).Json;
        Assert.Contains("still running", result.GetProperty("failures")[0].GetProperty("reason").GetString());
        string job = File.ReadAllText(circuit.PathOf("job")).Trim();
        Assert.Matches("CANCELLED|COMPLETING", await Peers.Run("squeue", "--states=all", $"--jobs={job}", "--format=%T"));
    }

    [Fact]
    public async Task A_refused_submission_is_reported_in_Slurms_words()
    {
        await RequireSlurm();
        using var circuit = new Circuit(goals: $"{Circuit.Goal}\n[slurm]\noptions = ['--partition=absent']");
        var run = await circuit.Optimize("--slurm");
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("invalid partition", run.Error, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Only the test cluster will do: nobody's real one gets these jobs.</summary>
    private static async Task RequireSlurm()
    {
        string configuration = Environment.GetEnvironmentVariable("SLURM_CONF");
        bool isOurs = File.Exists(configuration) && File.ReadLines(configuration).Contains("ClusterName=rtls");
        Assert.SkipUnless(
            isOurs && (await Peers.Run(Peers.Find("sh"), "-c", "scontrol ping || true")).Contains("is UP"),
            "No test cluster answers. As root: export SLURM_CONF=$(tools/slurm.sh start /tmp/slurm)");
    }
}
