namespace Rtls.Optimization;

/// <summary>Ends a run from wherever it next asks for a simulation, so that no strategy has to mind the budgets.</summary>
internal sealed class BudgetSpentException(StopReason reason) : Exception
{
    public StopReason Reason => reason;
}

/// <summary>The only way to the model. Counts and records every run, keeps the budgets and remembers the best design.</summary>
internal sealed class Simulator(
    Problem problem,
    TrustRegionOptions options,
    IReadOnlyList<SimulationRecord> earlier,
    CancellationToken cancellation)
{
    private readonly long _started = options.Clock.GetTimestamp();
    private readonly List<SimulationRecord> _history = [.. earlier];

    public Problem Problem => problem;

    public IReadOnlyList<SimulationRecord> History => _history;

    public Sample? Best { get; private set; }

    /// <summary>The region's present radius.</summary>
    public double Radius { get; set; } = options.InitialRadius;

    private int SimulationsLeft => options.MaxSimulations - (_history.Count - earlier.Count);

    /// <summary>Differences are worth their cost only if a trial can follow them.</summary>
    public bool CanAffordDifferences(int count) => count < SimulationsLeft;

    public Sample RunStart(double[] design, bool withJacobian)
    {
        cancellation.ThrowIfCancellationRequested();
        return Record(SimulationPurpose.Start, design, Evaluate(design, withJacobian), _ => true)
            ?? throw new InvalidProblemException(
                $"The start design is invalid: {_history[^1].InvalidReason!.TrimEnd('.')}.",
                "Start from a design that can be simulated.");
    }

    /// <summary>Returns null for an invalid design.</summary>
    public Sample? RunTrial(double[] design, bool withJacobian, Predicate<Sample> isAccepted)
    {
        CheckBudgets(SimulationsLeft > 0);
        return Record(SimulationPurpose.Trial, design, Evaluate(design, withJacobian), isAccepted);
    }

    /// <summary>Returns a sample for each design, or null where it is invalid.</summary>
    public IReadOnlyList<Sample?> RunDifferences(IReadOnlyList<double[]> designs)
    {
        List<Sample?> samples = [];
        foreach (double[][] batch in designs.Chunk(problem.Model.BatchSize))
        {
            CheckBudgets(CanAffordDifferences(designs.Count - samples.Count));
            var evaluations = problem.Model.EvaluateAll(batch, cancellation);
            foreach (var (i, design) in batch.Index())
            {
                samples.Add(Record(SimulationPurpose.Difference, design, evaluations[i], _ => false));
            }
        }

        return samples;
    }

    private void CheckBudgets(bool isAffordable)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!isAffordable || options.Clock.GetElapsedTime(_started) >= options.MaxTime)
        {
            throw new BudgetSpentException(isAffordable ? StopReason.TimeBudget : StopReason.SimulationBudget);
        }
    }

    private Evaluation Evaluate(double[] design, bool withJacobian) =>
        !withJacobian ? problem.Model.Evaluate(design, cancellation)
        : problem.Model is IDifferentiableModel model ? model.EvaluateWithJacobian(design, cancellation)
        : throw new InvalidProblemException("The model gives no Jacobian of its own.", "Use finite differences.");

    private Sample? Record(SimulationPurpose purpose, double[] design, Evaluation evaluation, Predicate<Sample> isAccepted)
    {
        var record = new SimulationRecord(_history.Count + 1, purpose, design, Radius) { InvalidReason = Fault(evaluation) };
        Sample? sample = null;
        if (record.InvalidReason is null)
        {
            CheckShape(evaluation);
            sample = new Sample(design, evaluation.Responses, problem.Goal.Score(evaluation.Responses), evaluation.Jacobian);
            record = record with { Responses = sample.Responses, Score = sample.Score, Accepted = isAccepted(sample) };
            Best = Best is null || sample.Score.Beats(Best.Score) ? sample : Best;
        }

        _history.Add(record);
        options.Progress?.Invoke(record);
        return sample;
    }

    private static string? Fault(Evaluation evaluation) =>
        evaluation.InvalidReason
        ?? (!evaluation.Responses.All(double.IsFinite) ? "a response is not a finite number"
        : evaluation.Jacobian?.Cast<double>().All(double.IsFinite) == false ? "a derivative is not a finite number"
        : null);

    private void CheckShape(Evaluation evaluation)
    {
        int count = evaluation.Responses.Length;
        int expected = Best?.Responses.Length
            ?? Math.Max(count, problem.Goal.Measures.Max(measure => measure.Terms.Max() + measure.ResponsesPerTerm));
        InvalidProblemException.ThrowUnless(
            count == expected,
            $"The model gave {count} responses where {expected} were expected.",
            "Make it give the same responses for every design, all that the goal measures among them.");
        if (evaluation.Jacobian is { } jacobian)
        {
            InvalidProblemException.ThrowUnless(
                (jacobian.GetLength(0), jacobian.GetLength(1)) == (count, problem.Parameters.Count),
                $"The model's Jacobian is {jacobian.GetLength(0)} by {jacobian.GetLength(1)}.",
                $"Make it {count} responses by {problem.Parameters.Count} parameters.");
        }
    }
}
