using Rtls.Optimization;
using static Rtls.Tests.Optimization.Cases;

namespace Rtls.Tests.Optimization;

public sealed class TrustRegionTests
{
    [Fact]
    public void A_perfect_model_grows_the_radius_until_the_bound_stops_it()
    {
        List<SimulationRecord> seen = [];
        var options = new OptimizerOptions { InitialRadius = 0.04, Progress = seen.Add };

        var result = Minimize(Line(x => x, 100, 200), [200], false, options);

        AssertNear([200, 196, 186, 161, 100], [.. seen.Take(5).Select(record => record.Score.Value.Objective)], 1e-5);
        AssertNear([0.04, 0.04, 0.1, 0.25, 0.625], [.. seen.Take(5).Select(record => record.Radius)], 1e-7);
        Assert.Equal(seen, result.History);
        Assert.Equal(Enumerable.Range(1, seen.Count), seen.Select(record => record.Number));
    }

    // From x = 1 on x^2, a step of length s has the gain ratio 1 - s / 2. The range is 10.
    [Theory]
    [InlineData(0.019, true, 0.0475)]
    [InlineData(0.021, true, 0.021)]
    [InlineData(0.189, true, 0.189)]
    [InlineData(0.192, true, 0.048)]
    [InlineData(0.3, false, 0.075)]
    public void The_gain_ratio_decides_acceptance_and_radius(double radius, bool accepted, double next)
    {
        var result = Minimize(Line(x => x * x, -5, 5), [1], false, new() { InitialRadius = radius });

        Assert.Equal(accepted, result.History[1].Accepted);
        Assert.Equal(next, result.History[2].Radius, 1e-7);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void The_run_closes_in_on_an_invalid_region(bool differences, bool asNaN)
    {
        var model = new FormulaModel(x => x[0] <= 0.6 ? [2 - x[0]] : asNaN ? [double.NaN] : null);

        var result = Minimize(new Problem(Box(1), model, new Goal(First)), [0.1], differences);

        Assert.InRange(result.Best.Design[0], 0.595, 0.6);
        Assert.All(result.History, record => Assert.Equal(record.Design[0] > 0.6, record.InvalidReason is not null));
        Assert.Equal(model.Runs.Count, result.Simulations);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_simulation_leaves_the_bounds(bool differences)
    {
        var model = new FormulaModel(x => [x[0] - x[1]]);

        var result = Minimize(new Problem(Box(2, 0.1, 0.7), model, new Goal(First)), [0.7, 0.1], differences);

        AssertNear([0.1, 0.7], result.Best.Design, 1e-6);
        Assert.All(model.Runs.SelectMany(design => design), value => Assert.InRange(value, 0.1, 0.7));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_flat_model_stops_at_its_start(bool differences)
    {
        var result = Minimize(Line(_ => 0, 0, 1), [0.3], differences);

        Assert.Equal(StopReason.Stationary, result.StopReason);
        Assert.Equal([0.3], result.Best.Design);
    }

    [Theory]
    [InlineData(false, 1, 1)]
    [InlineData(false, 5, 5)]
    [InlineData(true, 3, 1)]
    [InlineData(true, 6, 6)]
    public void The_budget_holds_and_is_not_spent_on_a_Jacobian_that_no_trial_can_follow(bool differences, int budget, int spent)
    {
        var model = new FormulaModel(Valley);

        var result = Minimize(ValleyOf(model), [-1.2, 1], differences, new() { MaxSimulations = budget });

        Assert.Equal((StopReason.SimulationBudget, spent, spent), (result.StopReason, result.Simulations, model.Runs.Count));
        Assert.Equal(model.Runs.Min(design => Valley(design)[0]), result.Best.Score.Objective);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_simulation_starts_after_the_time_is_up(bool differences)
    {
        var model = new FormulaModel(Valley);
        var options = new OptimizerOptions { MaxTime = TimeSpan.FromSeconds(3.5), Clock = new SecondPerRun(model) };

        var result = Minimize(ValleyOf(model), [-1.2, 1], differences, options);

        Assert.Equal((StopReason.TimeBudget, 4), (result.StopReason, result.Simulations));
    }

    [Fact]
    public void Cancelling_keeps_what_was_found()
    {
        using var source = new CancellationTokenSource();
        var options = new OptimizerOptions { Progress = _ => source.Cancel() };

        var result = Optimizer.Minimize(Line(x => x, 0, 1), [1], options, source.Token);

        Assert.Equal((StopReason.Cancelled, 1, 1.0), (result.StopReason, result.Simulations, result.Best.Score.Objective));
    }

    [Fact]
    public void A_restart_counts_on_and_reports_the_new_model_alone()
    {
        var coarse = Minimize(Line(x => Math.Pow(x - 0.5, 2), 0, 1), [0], false);

        var fine = Optimizer.Restart(
            Line(x => 1 + Math.Pow(x - 0.55, 2), 0, 1),
            coarse,
            new() { InitialRadius = 0.01 },
            TestContext.Current.CancellationToken);

        var start = fine.History[coarse.Simulations];
        Assert.Equal((SimulationPurpose.Start, coarse.Simulations + 1), (start.Purpose, start.Number));
        Assert.Equal(coarse.Best.Design, start.Design);
        Assert.Equal(start.Design[0] + 0.01, fine.History[start.Number].Design[0], 1e-8);
        Assert.Equal(1, fine.Best.Score.Objective, 1e-5);
    }

    [Fact]
    public void A_run_repeats_bit_for_bit_whatever_the_batch_size()
    {
        var (single, batched) = (new FormulaModel(Valley), new FormulaModel(Valley) { BatchSize = 8 });

        Minimize(ValleyOf(single), [-1.2, 1], true, new() { MaxSimulations = 60 });
        Minimize(ValleyOf(batched), [-1.2, 1], true, new() { MaxSimulations = 60 });

        Assert.Equal(single.Runs, batched.Runs);
        Assert.Equal((1, 2), (single.Batches.Max(), batched.Batches.Max()));
    }

    [Fact]
    public void A_problem_that_cannot_be_run_names_its_fault()
    {
        static void Refused(string words, Func<object> act) =>
            Assert.Contains(words, Assert.Throws<InvalidProblemException>(act).Cause, StringComparison.Ordinal);
        var line = Line(x => x, 0, 1);

        Refused("invalid: the parts overlap", () => Minimize(line with { Model = new FormulaModel(_ => null) }, [0], true));
        Refused("not a finite number", () => Minimize(Line(_ => double.NaN, 0, 1), [0], true));
        Refused("'x0' starts at 2", () => Minimize(line, [2], true));
        Refused("'x0' has the bounds 1 and 1", () => Minimize(Line(x => x, 1, 1), [1], true));
        Refused("2 values for 1", () => Minimize(line, [0, 0], true));
        Refused("1 responses where 2", () => Minimize(line with { Goal = new Goal(Worst(1)) }, [0], true));
        Refused("radius is 0", () => Minimize(line, [0], true, new() { InitialRadius = 0 }));
        Refused("limited to -10", () => new Goal(First, new Limit(Worst(1), -10)));
    }

    private static Problem Line(Func<double, double> formula, double lower, double upper) =>
        new(Box(1, lower, upper), new FormulaModel(x => [formula(x[0])]), new Goal(First));

    private static Problem ValleyOf(FormulaModel model) => new(Box(2, -2, 2), model, new Goal(First));

    private static double[] Valley(double[] x) => [(100 * Math.Pow(x[1] - (x[0] * x[0]), 2)) + Math.Pow(1 - x[0], 2)];

    private sealed class SecondPerRun(FormulaModel model) : TimeProvider
    {
        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => model.Runs.Count;
    }
}
