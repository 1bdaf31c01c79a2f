namespace Rtls.Optimization;

/// <summary>Ends a run from wherever it next asks for a simulation, so that no strategy has to mind the budgets.</summary>
internal sealed class BudgetSpentException(StopReason reason) : Exception
{
    public StopReason Reason => reason;
}

/// <summary>The only way to the model. Counts and records every run, keeps the budgets and remembers the best design.</summary>
internal sealed class Simulator(
    Problem problem,
    OptimizerOptions options,
    IReadOnlyList<SimulationRecord> earlier,
    CancellationToken cancellation)
{
    private readonly long _started = options.Clock.GetTimestamp();
    private readonly List<SimulationRecord> _history = [.. earlier];

    public Problem Problem => problem;

    public OptimizerOptions Options => options;

    public IReadOnlyList<SimulationRecord> History => _history;

    /// <summary>Without those before a restart, which another model may have run.</summary>
    public IEnumerable<SimulationRecord> OwnRuns => _history.Skip(earlier.Count);

    public Sample? Best { get; private set; }

    /// <summary>The region's present radius.</summary>
    public double Radius { get; set; } = options.InitialRadius;

    public int SimulationsLeft => options.MaxSimulations - (_history.Count - earlier.Count);

    /// <summary>Differences are worth their cost only if a trial can follow them.</summary>
    public bool CanAffordDifferences(int count) => count < SimulationsLeft;

    /// <summary>Simulates the start, and lets a method search from there until it ends or a budget does.</summary>
    public OptimizationResult Search(IReadOnlyList<double> start, bool withJacobian, Func<Sample, StopReason> method)
    {
        var first = RunStart([.. start], withJacobian);
        StopReason reason;
        try
        {
            reason = method(first);
        }
        catch (BudgetSpentException spent)
        {
            reason = spent.Reason;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            reason = StopReason.Cancelled;
        }

        return new OptimizationResult(Best!, reason, _history);
    }

    public Sample RunStart(double[] design, bool withJacobian)
    {
        options.Validate();
        problem.Validate(design);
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
    public IReadOnlyList<Sample?> RunDifferences(IReadOnlyList<double[]> designs, bool lowFidelity = false)
    {
        CheckBudgets(designs.Count == 0 || CanAffordDifferences(designs.Count));
        return RunAll(SimulationPurpose.Difference, designs, lowFidelity, _ => false);
    }

    /// <summary>Like <see cref="RunDifferences"/>, but each design is a candidate, so the budget is spent to its end.</summary>
    public IReadOnlyList<Sample?> Explore(IReadOnlyList<double[]> designs)
    {
        var samples = RunAll(SimulationPurpose.Exploration, [.. designs.Take(SimulationsLeft)], false, IsBest);
        return samples.Count == designs.Count ? samples : throw new BudgetSpentException(StopReason.SimulationBudget);
    }

    public bool IsBest(Sample sample) => Best is null || sample.Score.Beats(Best.Score);

    private List<Sample?> RunAll(
        SimulationPurpose purpose, IReadOnlyList<double[]> designs, bool lowFidelity, Predicate<Sample> isAccepted)
    {
        var model = lowFidelity ? problem.LowFidelityModel! : problem.Model;
        List<Sample?> samples = [];
        foreach (double[][] batch in designs.Chunk(model.BatchSize))
        {
            CheckBudgets(isAffordable: true);
            var evaluations = model.EvaluateAll(batch, cancellation);
            foreach (var (i, design) in batch.Index())
            {
                samples.Add(Record(purpose, design, evaluations[i], isAccepted, lowFidelity));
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

    private Sample? Record(
        SimulationPurpose purpose, double[] design, Evaluation evaluation, Predicate<Sample> isAccepted, bool lowFidelity = false)
    {
        var record = new SimulationRecord(_history.Count + 1, purpose, design, Radius)
        {
            InvalidReason = Fault(evaluation),
            IsLowFidelity = lowFidelity,
        };
        Sample? sample = null;
        if (record.InvalidReason is null)
        {
            var score = problem.Goal.Score(evaluation.Responses);
            sample = new Sample(design, evaluation.Responses, score) { Jacobian = evaluation.Jacobian };
            record = record with { Responses = sample.Responses, Score = sample.Score, Accepted = isAccepted(sample) };
            Best = !lowFidelity && IsBest(sample) ? sample : Best;
        }

        _history.Add(record);
        options.Progress?.Invoke(record);
        return sample;
    }

    private string? Fault(Evaluation evaluation) =>
        evaluation.InvalidReason
        ?? (!evaluation.Responses.All(double.IsFinite) ? "a response is not a finite number"
        : evaluation.Jacobian?.Cast<double>().All(double.IsFinite) == false ? "a derivative is not a finite number"
        : !double.IsFinite(problem.Goal.Objective(Checked(evaluation))) ? "the objective is not a finite number"
        : null);

    private double[] Checked(Evaluation evaluation)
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

        return evaluation.Responses;
    }
}
