using System.Diagnostics;
using Rtls.External.Journals;
using Rtls.External.Problems;
using Rtls.External.Results;
using Rtls.External.Runners;
using Rtls.Files;

namespace Rtls.External;

/// <summary>
/// Answers from the journal where it can, and otherwise runs the simulator until it can. A method asks for the same designs
/// whenever it gets the same answers, so that is all there is to resuming.
/// </summary>
internal sealed class Dispatcher : IDisposable
{
    // Shells report death by a signal as this plus the signal's number.
    private const int SignalBase = 128;

    private readonly SimulatorSetup _simulator;
    private readonly ResultReader _reader;
    private readonly Journal _journal;
    private readonly ExternalOptions _options;
    private readonly string _runsFolder;
    private readonly LocalRunner _local = new(hasShell: !OperatingSystem.IsWindows());
    private readonly SlurmRunner _slurm;
    private readonly List<ActiveRun> _active;
    private int _lastNumber;

    public Dispatcher(ProblemFile problem, string folder, Journal journal, ExternalOptions options)
    {
        (_simulator, _reader, _journal, _options) = (problem.Simulator, new ResultReader(problem), journal, options);
        _runsFolder = Path.GetFullPath(Path.Combine(folder, "runs"));
        _slurm = new SlurmRunner(problem.SlurmOptions, _simulator.Timeout, options.Warn);
        _active = [.. journal.Runs.Where(run => run.State == RunState.Started)
            .Select(run => new ActiveRun(run, IsInherited: true))];
        _lastNumber = journal.Runs.LastOrDefault()?.Run ?? 0;
    }

    /// <summary>How often this process has started the simulator.</summary>
    public int Started { get; private set; }

    public RunFolder FolderOf(JournalEntry entry) => new(_runsFolder, entry.Run);

    /// <summary>A design's finished run, or its last failure if no retry is left; otherwise null.</summary>
    public JournalEntry? Outcome(double[] design, bool coarse)
    {
        var tries = _journal.Tries(design, coarse);
        return tries.FirstOrDefault(run => run.State == RunState.Finished)
            ?? (tries.Count > _simulator.Retries ? tries[^1] : null);
    }

    /// <summary>Returns when every design has an outcome.</summary>
    public IReadOnlyList<JournalEntry> Run(IReadOnlyList<double[]> designs, bool coarse, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            _active.ToList().ForEach(run => Check(run, isWatched: !run.IsInherited));
            if (designs.Where(design => Outcome(design, coarse) is null).ToList() is not [_, ..] open)
            {
                return [.. designs.Select(design => Outcome(design, coarse)!)];
            }

            var underWay = _active.Select(run => JournalEntry.KeyOf(run.Entry.Design, run.Entry.Coarse));
            var waiting = open.ExceptBy(underWay, design => JournalEntry.KeyOf(design, coarse));
            Start([.. waiting.Take(_options.Parallel - _active.Count)], coarse);
            cancellation.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(Math.Clamp(waited.ElapsedMilliseconds / 10, 5, 500)));
        }
    }

    /// <summary>Keeps what has just finished, and stops the rest.</summary>
    public void Dispose()
    {
        foreach (var run in _active.ToList())
        {
            if (FolderOf(run.Entry).ReadExitStatus() is { } status)
            {
                Conclude(run, status, isWatched: false);
            }
            else if (TryCancel(run))
            {
                End(run, run.Entry with { State = RunState.Dropped });
            }
        }
    }

    private void Start(double[][] designs, bool coarse)
    {
        if (designs.Length == 0 || (_options.UseSlurm && !_slurm.Answers()))
        {
            return;
        }

        IRunner runner = _options.UseSlurm ? _slurm : _local;
        RunFolder[] folders = [.. designs.Select(Prepare)];
        runner.Start(folders, coarse ? _simulator.CoarseCommand! : _simulator.Command, (i, job) =>
        {
            var entry = new JournalEntry(folders[i].Number, RunState.Started, designs[i], coarse, runner.Name, job);
            _journal.Add(entry);
            _active.Add(new ActiveRun(entry, IsInherited: false));
            Started++;
        });
    }

    private RunFolder Prepare(double[] design)
    {
        RunFolder folder;
        do
        {
            folder = new RunFolder(_runsFolder, ++_lastNumber);
        }
        while (Path.Exists(folder.FullPath));

        _simulator.Inputs.Stage(folder.FullPath, design);
        return folder;
    }

    /// <param name="isWatched">If not, whatever killed rtls may have killed the run, and the design is not to blame.</param>
    private void Check(ActiveRun run, bool isWatched)
    {
        var folder = FolderOf(run.Entry);

        // The status is read again after the runner's word, since the run may end between the two.
        string? gone = folder.ReadExitStatus() is null ? RunnerOf(run).WhyGone(run.Entry.Job) : null;
        if (folder.ReadExitStatus() is { } status)
        {
            Conclude(run, status, isWatched);
        }
        else if (gone is not null)
        {
            End(run, run.Entry with { State = isWatched ? RunState.Failed : RunState.Dropped, Failure = gone });
        }
        else if (!run.Running.IsRunning && File.Exists(folder.StartedPath))
        {
            // Time in a cluster's queue does not count.
            run.Running.Start();
        }
        else if (_simulator.Timeout is { } timeout && run.Running.Elapsed > timeout)
        {
            TryCancel(run);
            string failure = $"The command was still running after {timeout.TotalSeconds} s, and was killed.";
            End(run, run.Entry with { State = RunState.Failed, Failure = failure });
        }
    }

    private void Conclude(ActiveRun run, int status, bool isWatched)
    {
        var folder = FolderOf(run.Entry);
        var entry = run.Entry with { State = RunState.Failed, Seconds = folder.Seconds };
        try
        {
            entry = status == 0 ? entry with { State = RunState.Finished, Results = _reader.Read(folder.FullPath) }
                : status > SignalBase && !isWatched ? entry with { State = RunState.Dropped }
                : entry with { Failure = $"The command ended with status {status}." };
        }
        catch (InputException e)
        {
            entry = entry with { Failure = e.Message.Replace(folder.FullPath + Path.DirectorySeparatorChar, "") };
        }

        End(run, entry);
    }

    private void End(ActiveRun run, JournalEntry entry)
    {
        _journal.Add(entry);
        _active.Remove(run);
        if (entry.State == RunState.Failed)
        {
            var folder = FolderOf(entry);
            string next = Outcome(entry.Design, entry.Coarse) is null ? "will be tried again" : "is given up";
            _options.Warn($"Run {entry.Run} failed, and its design {next}. {entry.Failure} Log: {folder.LogPath}"
                + string.Concat(folder.ReadLogTail().Select(line => $"{Environment.NewLine}  | {line}")));
        }
    }

    private bool TryCancel(ActiveRun run)
    {
        try
        {
            RunnerOf(run).Cancel(run.Entry.Job);
            return true;
        }
        catch (IOException e)
        {
            _options.Warn($"Run {run.Entry.Run} could not be stopped. {e.Message}");
            return false;
        }
    }

    private IRunner RunnerOf(ActiveRun run) => run.Entry.Runner == _slurm.Name ? _slurm : _local;

    /// <param name="IsInherited">Whether an earlier rtls started it.</param>
    private sealed record ActiveRun(JournalEntry Entry, bool IsInherited)
    {
        public Stopwatch Running { get; } = new();
    }
}
