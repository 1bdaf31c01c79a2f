namespace Rtls.Benchmarks.Optimizers;

/// <summary>Follows one run: what it has cost, and how good the design that looks best really is.</summary>
internal sealed class Outcome(Subject subject)
{
    // About what the variable-fidelity paper's coarse meshes cost.
    private const double LowFidelityCost = 1.0 / 3;

    private readonly List<(double Cost, double Quality)> _steps = [];
    private double _bestSeen = double.PositiveInfinity;

    public double Cost { get; private set; }

    public double Quality => _steps[^1].Quality;

    /// <summary>The simulations of all runs, each until it got there or ended, over the runs that got there.</summary>
    public static double ExpectedCost(IReadOnlyList<Outcome> runs, double quality) =>
        runs.Sum(run => run.CostOf(quality) ?? run.Cost) / Successes(runs, quality);

    public static int Successes(IReadOnlyList<Outcome> runs, double quality) =>
        runs.Count(run => run.CostOf(quality) is not null);

    public void Note(double[] design, double[] responses, bool lowFidelity)
    {
        Cost += lowFidelity ? LowFidelityCost : 1;
        if (!lowFidelity && responses.Length > 0 && subject.Measure.Of(responses) is var seen && seen < _bestSeen)
        {
            _bestSeen = seen;
            _steps.Add((Cost, subject.Quality(subject.Measure.Of(subject.Exact(design)))));
        }
    }

    private double? CostOf(double quality) => _steps.Where(step => step.Quality <= quality).Min(step => (double?)step.Cost);
}
