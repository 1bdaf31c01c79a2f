using System.Diagnostics;
using Rtls.Antennas.Designs;
using Rtls.Fdtd;
using Rtls.Optimization;

namespace Rtls.Antennas.Tuning;

/// <summary>Counts an optimization's solver runs and its time against their budgets, and tells of each run.</summary>
internal sealed class TuningLedger(Design design, Responses responses, TuningOptions options, int budget)
{
    private readonly List<TuningStep> _steps = [];
    private readonly long _started = Stopwatch.GetTimestamp();

    public IReadOnlyList<TuningStep> Steps => _steps;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    public int RunsLeft => budget - _steps.Count;

    public TimeSpan TimeLeft => options.MaxTime - Elapsed;

    /// <summary>For a search on one mesh, whose runs this ledger then counts.</summary>
    /// <param name="margins">Those that the search's responses carry, and progress should not show.</param>
    public OptimizerOptions Search(Fidelity fidelity, int runs, TimeSpan time, Margins? margins = null) => new()
    {
        Seed = options.Seed,
        MaxSimulations = runs,
        MaxTime = time,
        Progress = record =>
        {
            double[] found = record.Responses is [] ? [] : margins?.Without(record.Responses) ?? record.Responses;
            Note(
                record.IsLowFidelity ? Fidelity.Coarse : fidelity,
                found is [] ? (double.NaN, double.NaN) : (responses.WorstS11Db(found), responses.AreaMm2(found)),
                record.Accepted);
        },
    };

    public Assessment Assess(IReadOnlyList<double> values, Fidelity fidelity, CancellationToken cancellation)
    {
        var assessment = Assessment.Of(design, values, fidelity, cancellation);
        Note(fidelity, (assessment.WorstS11Db, assessment.Board.AreaMm2), accepted: true);
        return assessment;
    }

    public void Note(Fidelity fidelity, (double WorstS11Db, double AreaMm2) figures, bool accepted)
    {
        _steps.Add(new TuningStep(_steps.Count + 1, fidelity, figures.WorstS11Db, figures.AreaMm2, accepted));
        options.Progress?.Invoke(_steps[^1]);
    }
}
