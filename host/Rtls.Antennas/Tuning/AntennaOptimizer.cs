using System.Diagnostics;
using Rtls.Antennas.Designs;
using Rtls.Fdtd;
using Rtls.Files;
using Rtls.Optimization;

namespace Rtls.Antennas.Tuning;

/// <summary>Where the trust-region loop takes its Jacobian from.</summary>
internal enum Method
{
    SolverJacobian,
    AdaptiveDifferences,
}

/// <summary>One simulation of an optimization. The figures are NaN where the values gave no valid board.</summary>
internal sealed record TuningStep(int Number, Fidelity Fidelity, double WorstS11Db, double AreaMm2, bool Accepted);

internal sealed record TuningOptions(Method Method)
{
    /// <summary>The start and the result on the fine mesh, and one run on each mesh.</summary>
    public const int LeastSimulations = 4;

    /// <summary>Every solver run counts. Null gives a budget that suits the method.</summary>
    public int? MaxSimulations { get; init; }

    public Action<TuningStep>? Progress { get; init; }
}

/// <param name="Before">Like <paramref name="After"/>, on the fine mesh.</param>
/// <param name="Steps">Every solver run, those two included.</param>
/// <param name="Interrupted">True if the search was cancelled, so that this is only the best design until then.</param>
internal sealed record TuningResult(
    Method Method, double[] Values, Assessment Before, Assessment After, IReadOnlyList<TuningStep> Steps, TimeSpan Elapsed, bool Interrupted);

/// <summary>Searches on the coarse mesh, finishes on the fine one, and reports the fine one's figures.</summary>
internal sealed class AntennaOptimizer
{
    private const double CoarseShare = 0.6;
    private const double LeastGain = 0.002;

    private static readonly double[] RestartRadii = [0.05, 0.2];

    private readonly Design _design;
    private readonly TuningOptions _options;
    private readonly Responses _responses;
    private readonly List<TuningStep> _steps = [];

    private AntennaOptimizer(Design design, TuningOptions options) => (_design, _options, _responses) = (design, options, new Responses(design));

    public static TuningResult Optimize(Design design, TuningOptions options, CancellationToken cancellation)
    {
        try
        {
            return new AntennaOptimizer(design, options).Run(cancellation);
        }
        catch (InvalidProblemException e)
        {
            throw new InputException(e.Cause, e.Remedy, design.FilePath);
        }
        catch (InputException e)
        {
            throw e.In(design.FilePath);
        }
    }

    private TuningResult Run(CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        int budget = _options.MaxSimulations ?? (_options.Method == Method.SolverJacobian ? 100 : 20 * (_design.Parameters.Count + 1));
        var before = Assess(_design.Start, cancellation);
        int coarseRuns = (int)(CoarseShare * (budget - 2));
        var result = TrustRegionMinimizer.Minimize(
            Problem(Fidelity.Coarse), _design.Start, Jacobian(), Options(Fidelity.Coarse, coarseRuns), cancellation);
        result = Resume(result, Fidelity.Coarse, 1 + coarseRuns, cancellation);
        result = Resume(result, Fidelity.Fine, budget - 1, cancellation);

        // What was found until an interruption is still worth its last run.
        var after = Assess(result.Best.Design, CancellationToken.None);
        return new TuningResult(
            _options.Method, result.Best.Design, before, after, _steps, Stopwatch.GetElapsedTime(start), cancellation.IsCancellationRequested);
    }

    // The grid leaves a slight ripple on the responses, in which a shrinking region can get caught. A wider one hops out.
    private OptimizationResult Resume(OptimizationResult result, Fidelity fidelity, int lastRun, CancellationToken cancellation)
    {
        int failures = 0;
        while (failures < RestartRadii.Length && _steps.Count < lastRun && !cancellation.IsCancellationRequested)
        {
            var (earlier, sameMesh) = (result.Best.Score, _steps[^1].Fidelity == fidelity);
            var options = Options(fidelity, lastRun - _steps.Count) with { InitialRadius = RestartRadii[failures] };
            result = TrustRegionMinimizer.Restart(Problem(fidelity), result, Jacobian(), options, cancellation);
            failures = !sameMesh || Gains(earlier, result.Best.Score) ? 0 : failures + 1;
        }

        return result;
    }

    private static bool Gains(Score from, Score to) =>
        to.Violation < (1 - LeastGain) * from.Violation || to.Objective < (1 - LeastGain) * from.Objective;

    private Problem Problem(Fidelity fidelity) => new(
        [.. _design.Parameters.Select(p => new Parameter(p.Name, p.Min, p.Max))], new SolvedDesign(_design, _responses, fidelity), _responses.Goal);

    private IJacobianStrategy Jacobian() => _options.Method == Method.SolverJacobian ? new ModelJacobian() : new AdaptiveDifferences();

    private TrustRegionOptions Options(Fidelity fidelity, int budget) => new()
    {
        MaxSimulations = budget,
        Progress = record => Note(
            fidelity, record.Responses is [_, ..] r ? (_responses.WorstS11Db(r), r[^1]) : (double.NaN, double.NaN), record.Accepted),
    };

    private Assessment Assess(IReadOnlyList<double> values, CancellationToken cancellation)
    {
        var assessment = Assessment.Of(_design, values, Fidelity.Fine, cancellation);
        Note(Fidelity.Fine, (assessment.WorstS11Db, assessment.Board.AreaMm2), accepted: true);
        return assessment;
    }

    private void Note(Fidelity fidelity, (double WorstS11Db, double AreaMm2) figures, bool accepted)
    {
        _steps.Add(new TuningStep(_steps.Count + 1, fidelity, figures.WorstS11Db, figures.AreaMm2, accepted));
        _options.Progress?.Invoke(_steps[^1]);
    }
}
