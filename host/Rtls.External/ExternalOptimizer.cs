using System.Diagnostics;
using Rtls.External.Journals;
using Rtls.External.Problems;
using Rtls.External.Results;
using Rtls.Files;
using Rtls.Files.Tables;
using Rtls.Optimization;
using Rtls.Rf;

namespace Rtls.External;

/// <summary>Optimizes a problem file's simulator in a folder, going on from whatever that folder's journal holds.</summary>
internal sealed class ExternalOptimizer
{
    public const string HistoryName = "history.csv";

    private readonly ProblemFile _file;
    private readonly Dispatcher _dispatcher;
    private readonly ExternalOptions _options;
    private ResponseLayout? _layout;

    private ExternalOptimizer(ProblemFile file, Dispatcher dispatcher, ExternalOptions options) =>
        (_file, _dispatcher, _options) = (file, dispatcher, options);

    /// <summary>Cancelling stops the runs under way and, once the start is simulated, returns the best design so far.</summary>
    /// <param name="save">Writes the caller's own files while the folder is still locked.</param>
    public static ExternalResult Optimize(
        ProblemFile file, string folder, ExternalOptions options, Action<ExternalResult> save, CancellationToken cancellation)
    {
        if (file.Simulator.Inputs.Copies(folder))
        {
            throw new InputException("This lies in a folder that 'files' copies into every run.", "Give --out another.", folder);
        }

        using var journal = Journal.Open(folder, file.Fingerprint());
        using var dispatcher = new Dispatcher(file, folder, journal, options);
        if (journal.Runs.Count > 0)
        {
            int Count(RunState state) => journal.Runs.Count(run => run.State == state);
            options.Tell($"Resuming: {Count(RunState.Finished)} runs finished, {Count(RunState.Started)} left running.");
        }

        try
        {
            var optimizer = new ExternalOptimizer(file, dispatcher, options);
            var search = optimizer.Search(cancellation);
            optimizer.WriteHistory(Path.Combine(folder, HistoryName), search);
            var result = optimizer.Summarize(search, journal);
            save(result);
            return result;
        }
        catch (InvalidProblemException e)
        {
            throw new InputException(e.Cause, e.Remedy, file.FilePath);
        }
    }

    private OptimizationResult Search(CancellationToken cancellation)
    {
        // The responses are laid out from the start's results, but a method that cannot run is refused before that simulation.
        var outline = ProblemOf(
            new Goal(Measure.Largest("any", [0])), _file.Resonances is { } r ? new([], [], r.TargetsHz) : null);
        Optimizer.Choose(outline, _options.Optimizer.Method);

        var clock = Stopwatch.StartNew();
        var start = _dispatcher.Run([_file.Parameters.Start], coarse: false, cancellation)[0];
        _layout = new ResponseLayout(_file.Goals, _file.Resonances, start.Results ?? throw new InputException(
            $"The start design cannot be simulated. {start.Failure}",
            $"See {_dispatcher.FolderOf(start).LogPath}", _file.FilePath));
        WarnOfGaps(start.Results);

        var problem = ProblemOf(_layout.Goal, _layout.Resonances);
        var choice = Optimizer.Choose(problem, _options.Optimizer.Method);
        if (choice.Reason is not null)
        {
            _options.Tell($"Using {choice.Name}, because {choice.Reason}.");
        }

        var options = _options.Optimizer with
        {
            MaxTime = _options.Optimizer.MaxTime - clock.Elapsed,
            Progress = record => _options.Progress(record.Number, ValuesOf(record)),
        };
        return Optimizer.Minimize(problem, _file.Parameters.Start, options, cancellation);
    }

    // A band has samples within it. A single frequency has only the straight line, which may pass a resonance by.
    private void WarnOfGaps(Dictionary<string, Curve> start)
    {
        foreach (var goals in _file.Goals.GroupBy(goal => goal.Quantity.Name))
        {
            var gaps = (
                from band in goals.SelectMany(goal => goal.Bands).Distinct()
                let gap = band.IsSingle ? start[goals.Key].GapAround(band.LowHz) : null
                where gap is not null
                select (Hz: band.LowHz, Gap: gap)).ToArray();
            if (gaps is [var (hz, around), .. var others])
            {
                _options.Warn($"The result has no {goals.Key} at {Frequency.Format(hz)}, so it is interpolated between "
                    + $"{Frequency.Format(around.LowHz)} and {Frequency.Format(around.HighHz)}"
                    + (others.Length > 0 ? $", and likewise at {others.Length} more of the goals' frequencies" : "")
                    + ". Add what is missing to the simulator's sweep, unless the response is straight there.");
            }
        }
    }

    private Problem ProblemOf(Goal goal, Resonances? dips) => new(_file.Parameters.All, new Model(this, coarse: false), goal)
    {
        LowFidelityModel = _file.Simulator.CoarseCommand is null ? null : new Model(this, coarse: true),
        Resonances = dips,
    };

    private double[]? ValuesOf(SimulationRecord record) =>
        record.InvalidReason is null ? _layout!.Values(record.Responses) : null;

    private Evaluation EvaluationOf(JournalEntry run)
    {
        if (run.Results is null)
        {
            return Evaluation.Invalid(run.Failure ?? "The run failed.");
        }

        if (_layout!.Pack(run.Results) is { } responses)
        {
            return new Evaluation(responses);
        }

        const string Reason = "A list in its result has another length than the start design's.";
        _options.Warn($"Run {run.Run} is not used. {Reason} See {_dispatcher.FolderOf(run).FullPath}");
        return Evaluation.Invalid(Reason);
    }

    // A search learns to hide a peak between a goal's points, so start and result are judged as if it had set none.
    private ExternalResult Summarize(OptimizationResult search, Journal journal)
    {
        var start = _dispatcher.Outcome(_file.Parameters.Start, coarse: false)!.Results!;
        var best = _dispatcher.Outcome(search.Best.Design, coarse: false)!;
        var judge = new ResponseLayout(
            _file.Goals.Select(goal => goal with { Frequencies = goal.Frequencies with { Points = null } }), null, start);
        double[] responses = judge.Pack(best.Results!)!;
        return new ExternalResult(
            search,
            [.. _file.Goals.Zip(judge.Values(judge.Pack(start)!), judge.Values(responses))
                .Select(goal => new GoalResult(goal.First, goal.Second, goal.Third))],
            judge.Goal.Score(responses).IsFeasible,
            _dispatcher.FolderOf(best).FullPath,
            _dispatcher.Started,
            [.. journal.Runs.Where(run => run.State == RunState.Failed)
                .Select(run => new FailedRun(run.Run, run.Failure ?? "", _dispatcher.FolderOf(run).LogPath))]);
    }

    private void WriteHistory(string path, OptimizationResult search)
    {
        string[] columns =
        [
            "simulation", "run", "command", .. _file.Parameters.All.Select(parameter => parameter.Name),
            .. _file.Goals.Select((goal, i) => $"simulated_{goal.Measure}" + (_file.Goals.Count > 1 ? $"_{i + 1}" : "")),
            "failure",
        ];
        TableWriter.Write(path, columns, table =>
        {
            foreach (var record in search.History)
            {
                table.Number(record.Number, 0).Number(_dispatcher.Outcome(record.Design, record.IsLowFidelity)!.Run, 0)
                    .Text(record.IsLowFidelity ? "coarse" : "fine");
                Array.ForEach(record.Design, value => table.Number(value));
                double[]? values = ValuesOf(record);
                for (int i = 0; i < _file.Goals.Count; i++)
                {
                    table.Number(values?[i]);
                }

                table.Text(record.InvalidReason ?? "").EndRow();
            }
        });
    }

    private sealed class Model(ExternalOptimizer owner, bool coarse) : IModel
    {
        public int BatchSize => owner._options.Parallel;

        public Evaluation Evaluate(double[] design, CancellationToken cancellation) => EvaluateAll([design], cancellation)[0];

        public IReadOnlyList<Evaluation> EvaluateAll(IReadOnlyList<double[]> designs, CancellationToken cancellation) =>
            [.. owner._dispatcher.Run(designs, coarse, cancellation).Select(owner.EvaluationOf)];
    }
}
