using System.Diagnostics;
using MathNet.Numerics;
using Rtls.Antennas.Tuning;
using Rtls.Files;
using Rtls.Optimization;
using Rtls.Rf;
using Rtls.Rf.Circuits;
using Rtls.Rf.Networks;

namespace Rtls.Antennas.Circuits;

/// <summary>An optimization, with the responses before and after on a sweep denser and wider than the goals'.</summary>
internal sealed record CircuitTuning(
    CircuitDesign Design,
    CircuitProblem Problem,
    OptimizationResult Search,
    CircuitResponse Before,
    CircuitResponse After,
    TimeSpan Elapsed)
{
    /// <summary>The sweeps of the start and the result, which come on top of the search.</summary>
    private const int Sweeps = 2;
    private const int ShownPoints = 101;
    private const int Subdivisions = 4;

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    public double[] Values => Search.Best.Design;

    public int Simulations => Search.Simulations + Sweeps;

    public bool MeetsLimits => Design.Goals.All(goal => goal.IsMetBy(After));

    /// <param name="progress">Gets each simulation's number and the goals' figures, which are none if it was invalid.</param>
    public static CircuitTuning Run(
        CircuitDesign design, TuningOptions options, Action<int, double[]> progress, CancellationToken cancellation)
    {
        var (clock, problem) = (Stopwatch.StartNew(), new CircuitProblem(design));
        var searching = new OptimizerOptions
        {
            Method = options.Method,
            Seed = options.Seed,
            MaxSimulations = (options.MaxSimulations ?? TuningOptions.UsualSimulations(design.Parameters.Items.Count)) - Sweeps,
            MaxTime = options.MaxTime,
            Progress = run => progress(run.Number, run.Score is null ? [] : problem.Figures(run.Responses)),
        };
        OptimizationResult search;
        try
        {
            search = Optimizer.Minimize(problem.Problem, design.Parameters.Start, searching, cancellation);
        }
        catch (InvalidProblemException e)
        {
            throw new InputException(e.Cause, e.Remedy, design.FilePath);
        }

        // What was found until an interruption is still worth its sweeps.
        CircuitTuning Swept(double[] sweepHz) => new(
            design,
            problem,
            search,
            design.AtStart.Solve(sweepHz, CancellationToken.None),
            design.Build(search.Best.Design).Solve(sweepHz, CancellationToken.None),
            clock.Elapsed);
        try
        {
            return Swept(DenseSweep(design, problem.FrequenciesHz));
        }
        catch (NonConvergenceException e)
        {
            // The search has solved both circuits at its own frequencies.
            return Swept(problem.FrequenciesHz) with
            {
                Warnings = [$"{e.Message} So the start and the result are shown and judged at the goals' own frequencies alone."],
            };
        }
    }

    public void WriteFiles(string folder)
    {
        Design.Parameters.Write(Path.Combine(folder, TuningFiles.DesignName), Values);
        CircuitTouchstone.Write(
            Path.Combine(folder, "circuit" + TouchstoneWriter.Extension(After.Network.Ports)),
            Design.Name,
            Design.Build(Values).Drive,
            After.Network);
    }

    // A search learns to hide a narrow peak between its samples, so the result is judged between them too.
    private static double[] DenseSweep(CircuitDesign design, double[] neededHz)
    {
        var between = from pair in neededHz.Zip(neededHz.Skip(1))
                      let gap = new FrequencyBand(pair.First, pair.Second)
                      where design.Goals.Any(goal => goal.Measure.HoldsAt((gap.LowHz + gap.HighHz) / 2))
                      from hz in gap.Sweep(Subdivisions + 1)
                      select hz;
        var around = new FrequencyBand(0.75 * neededHz[0], 1.1 * neededHz[^1]).Sweep(ShownPoints);

        // Frequencies that differ by rounding would read as one, repeated, in a Touchstone file.
        List<double> sweepHz = [.. neededHz];
        foreach (double hz in between.Concat(around).Where(hz => sweepHz.TrueForAll(other => Math.Abs(other - hz) > 1e-6 * hz)))
        {
            sweepHz.Add(hz);
        }

        return [.. sweepHz.Order()];
    }
}
