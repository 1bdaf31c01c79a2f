namespace Rtls.Optimization;

/// <summary>
/// Sizes difference steps on a linear model, at no cost in simulations, so that each changes the objective in its k-th
/// significant digit: section III-C of Bekasiewicz (2023). A limited measure counts as the objective does.
/// </summary>
internal sealed class StepSizer(Problem problem)
{
    // The paper's h(0) and u_h, as fractions of a range.
    public const double InitialStep = 0.005;
    public const double LargestStep = 0.1;

    // The paper's k_init, k_stp, k_max and j_max.
    private const double InitialDigits = 1;
    private const double DigitsStep = 0.3;
    private const double MaxDigits = 4;
    private const int MaxRetunings = 3;

    // These stand in for the paper's general solver. They cost no simulation, and the halvings leave 1e-9 of a scan's interval.
    private const int ScanPoints = 24;
    private const int Bisections = 30;

    // Stands in for an objective of zero, against which any change is large.
    private const double SmallestScale = 1e-100;

    /// <summary>The paper's k.</summary>
    public double Digits { get; private set; } = InitialDigits;

    /// <summary>Resizes the active steps, and tunes k so that about as many steps are at their least as at their most.</summary>
    public double[] Resize(LinearModel model, IReadOnlyList<double> steps, IReadOnlyList<int> active)
    {
        double[] sized = [.. steps];
        (int Least, int Most) before = (0, 0);
        for (int j = 0; j <= MaxRetunings; j++)
        {
            foreach (int d in active)
            {
                sized[d] = Size(model, d);
            }

            (int Least, int Most) now = (
                sized.Where((step, d) => Math.Abs(step) == SmallestStep(d)).Count(),
                sized.Count(step => Math.Abs(step) == LargestStep));
            if (now == before)
            {
                break;
            }

            Digits = now.Least > now.Most && now.Least > before.Most ? Digits - DigitsStep
                : now.Most > now.Least && now.Most > before.Least ? Math.Min(Digits + DigitsStep, MaxDigits)
                : Digits;
            before = now;
        }

        return sized;
    }

    /// <summary>Equations (10) to (12) for one parameter: the shortest signed step that reaches k, or comes nearest.</summary>
    public double Size(LinearModel model, int d)
    {
        int sense = problem.Parameters[d].ToUnit(model.Centre.Design[d]) + LargestStep <= 1 ? 1 : -1;
        double target = Math.Pow(10, -Digits);
        double Change(double length) => RelativeChanges(model, d, sense * length).Max(Math.Abs);

        // A minimax can fall and rise again along one parameter, so a root finder alone could miss the first crossing.
        double least = SmallestStep(d);
        double Scan(int i) => i == ScanPoints ? LargestStep : least * Math.Pow(LargestStep / least, (double)i / ScanPoints);
        double[] changes = [.. Enumerable.Range(0, ScanPoints + 1).Select(i => Change(Scan(i)))];
        int first = Array.FindIndex(changes, change => change >= target);
        if (first <= 0)
        {
            return sense * Scan(first == 0 ? 0 : Array.LastIndexOf(changes, changes.Max()));
        }

        var (below, above) = (Scan(first - 1), Scan(first));
        for (int i = 0; i < Bisections; i++)
        {
            double middle = (below + above) / 2;
            (below, above) = Change(middle) < target ? (middle, above) : (below, middle);
        }

        return sense * above;
    }

    /// <summary>Equation (13): whether two models give a step's largest change the same sign.</summary>
    public bool SignsAgree(LinearModel before, LinearModel after, int d, double step)
    {
        var (predicted, simulated) = RelativeChanges(before, d, step).Zip(RelativeChanges(after, d, step))
            .MaxBy(pair => Math.Abs(pair.First) + Math.Abs(pair.Second));
        return Math.Sign(predicted) == Math.Sign(simulated);
    }

    // Equation (9).
    private double SmallestStep(int d) => FixedDifferences.RootOfPrecision(problem.Parameters[d]);

    private IEnumerable<double> RelativeChanges(LinearModel model, int d, double step)
    {
        double[] responses = model.Predict(d, step);
        double objective = model.Centre.Score.Objective;
        yield return (problem.Goal.Objective(responses) - objective) / Math.Max(Math.Abs(objective), SmallestScale);
        foreach (var limit in problem.Goal.Limits)
        {
            double value = limit.Measure.Of(model.Centre.Responses);
            yield return (limit.Measure.Of(responses) - value) / Math.Max(Math.Abs(value), limit.Scale);
        }
    }
}
