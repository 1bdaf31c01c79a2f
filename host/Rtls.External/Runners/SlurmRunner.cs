using System.ComponentModel;
using System.Diagnostics;
using Rtls.Files;

namespace Rtls.External.Runners;

/// <summary>Runs commands as Slurm job arrays. The nodes must see the runs' folder under the same path.</summary>
/// <remarks>A job is an array's name and a task's index: unlike an id, these are known before it is submitted.</remarks>
/// <param name="options">The user's, for sbatch.</param>
internal sealed class SlurmRunner(IReadOnlyList<string> options, TimeSpan? timeout, Action<string> warn) : IRunner
{
    private const string ScriptName = "run.sh";
    private const string NamePrefix = "rtls-";

    // A network file system can take a minute to show a file that another machine wrote.
    private static readonly TimeSpan FileDelay = TimeSpan.FromSeconds(90);
    private static readonly string[] EndStates =
        ["BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"];

    private readonly Dictionary<string, JobArray> _arrays = [];
    private readonly Dictionary<string, Stopwatch> _sinceCompleted = [];
    private bool _isSilent;

    public string Name => "slurm";

    /// <summary>Whether a job can be submitted now. A controller that restarts should not end days of work.</summary>
    public bool Answers()
    {
        // Each yes holds for one submission, and a no until the next query is due.
        return Watch(NamePrefix) is not null && _arrays.Remove(NamePrefix);
    }

    public void Start(IReadOnlyList<RunFolder> folders, IReadOnlyList<string> command, Action<int, string> record)
    {
        string name = $"{NamePrefix}{Guid.NewGuid():N}", parent = folders[0].Parent;
        AtomicFile.Write(Path.Combine(parent, ScriptName), LocalRunner.Script);
        for (int i = 0; i < folders.Count; i++)
        {
            record(i, $"{name} {i + 1}");
        }

        // Slurm's own limit ends a hung job while no rtls watches. A requeued job would meet its own half-written files.
        string[] limit = timeout is { } time ? [$"--time={Math.Ceiling(time.TotalMinutes) + 1}"] : [];
        Call("sbatch",
        [
            .. limit, "--output=/dev/null", .. options, $"--array=1-{folders.Count}", $"--job-name={name}", $"--chdir={parent}",
            "--no-requeue", Path.Combine(parent, ScriptName), "array", string.Join(',', folders.Select(f => f.Name)),
            .. command.Select(word => $"+{word}"),
        ]);
    }

    public string? WhyGone(string job)
    {
        if (Watch(job.Split(' ')[0]) is not { } tasks)
        {
            return null;
        }

        string? state = tasks.GetValueOrDefault(job).State;
        if (state == "COMPLETED")
        {
            _sinceCompleted.TryAdd(job, Stopwatch.StartNew());
            return _sinceCompleted[job].Elapsed < FileDelay ? null : "The job's files never arrived. Its folder must be shared.";
        }

        return state is null ? "Slurm no longer lists the job."
            : EndStates.Contains(state) ? $"Slurm ended the job: {state}." : null;
    }

    public void Cancel(string job)
    {
        if (List(job.Split(' ')[0]).TryGetValue(job, out var task))
        {
            Call("scancel", ["--quiet", task.Id]);
        }
    }

    private static Dictionary<string, (string Id, string State)> List(string name) =>
        Call("squeue", ["--noheader", "--all", "--array", "--states=all", $"--name={name}", "--format=%K %i %T"])
            .Split('\n').Select(line => line.Trim().Split(' ')).Where(fields => fields.Length == 3)
            .DistinctBy(fields => fields[0])
            .ToDictionary(fields => $"{name} {fields[0]}", fields => (fields[1], fields[2]));

    private static string Call(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // Users set these to filter their own listings, and they would hide our jobs.
        start.Environment.Keys.Where(key => key.Split('_')[0] is "SQUEUE" or "SCANCEL").ToList()
            .ForEach(key => start.Environment.Remove(key));
        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new IOException($"{program} failed: {error.Result.Trim().ReplaceLineEndings(" ")}");
        }
        catch (Win32Exception)
        {
            throw new InputException($"Slurm's {program} is not on the PATH.", "Run this on a machine that can submit jobs.");
        }
    }

    /// <summary>An array's tasks as last listed, or null if Slurm has not said. Long jobs are asked after less often.</summary>
    private Dictionary<string, (string Id, string State)>? Watch(string name)
    {
        var array = _arrays.GetValueOrDefault(name) ?? (_arrays[name] = new JobArray());
        if (array.Age.Elapsed >= array.NextQuery)
        {
            try
            {
                (array.Tasks, _isSilent) = (List(name), false);
            }
            catch (IOException e)
            {
                // Jobs run on while the controller restarts, so its silence is no verdict on them.
                if (!_isSilent)
                {
                    warn($"Waiting for Slurm to answer. {e.Message}");
                }

                _isSilent = true;
            }

            array.NextQuery = array.Age.Elapsed + TimeSpan.FromSeconds(Math.Clamp(array.Age.Elapsed.TotalSeconds / 4, 2, 30));
        }

        return array.Tasks;
    }

    private sealed class JobArray
    {
        public Stopwatch Age { get; } = Stopwatch.StartNew();

        public TimeSpan NextQuery { get; set; }

        public Dictionary<string, (string Id, string State)>? Tasks { get; set; }
    }
}
