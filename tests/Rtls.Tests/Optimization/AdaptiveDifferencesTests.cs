using Rtls.Optimization;
using static Rtls.Tests.Optimization.Cases;

namespace Rtls.Tests.Optimization;

public sealed class AdaptiveDifferencesTests
{
    // On a plane, (12) equals -k where the step is 10^-k |U| / |slope|. At first k = 1.
    [Theory]
    [InlineData(2, 10, 0.5, 0.02)]
    [InlineData(-2, -40, 0.5, 0.005)]
    [InlineData(2, 10, 1, -0.02)]
    [InlineData(2, 1, 0.5, 0.1)]
    [InlineData(2, 0, 0.5, 0.1)]
    [InlineData(2, 1e6, 0.5, 3.16228e-4)]
    [InlineData(0, 10, 0.5, 3.16228e-4)]
    public void A_step_changes_the_objective_by_k_digits_within_its_bounds(double value, double slope, double at, double step)
    {
        var (sizer, model) = Plane(value, [slope], at);

        Assert.Equal(step, sizer.Size(model, 0), 1e-9);
    }

    [Theory]
    [InlineData(20, 3.16228e-4 / 20)]
    [InlineData(1e-3, 0.005)]
    public void The_least_step_is_in_the_parameters_own_unit_but_capped(double range, double step)
    {
        var sizer = new StepSizer(new Problem(Box(1, 0, range), null, new Goal(First)));

        Assert.Equal(step, sizer.Size(new LinearModel(new Sample([0], [1], new Score(1, 0)), [[1e9]]), 0), 1e-9);
    }

    [Fact]
    public void A_limited_measure_sizes_the_steps_that_the_objective_ignores()
    {
        var sizer = new StepSizer(new Problem(Box(1), null, new Goal(First, new Limit(Second, 0.3))));

        Assert.Equal(0.01, sizer.Size(new LinearModel(new Sample([0], [170, 0.6], new Score(170, 1)), [[0, 6]]), 0), 1e-9);
    }

    // Slope 0.6: the step is 0.167 at k = 1, too long, and 0.084 at 1.3. Slope 400: 0.00025, too short, then 0.0005 at 0.7.
    [Theory]
    [InlineData(new[] { 10.0, 20 }, 1)]
    [InlineData(new[] { 10, 0.6 }, 1.3)]
    [InlineData(new[] { 10, 400.0 }, 0.7)]
    [InlineData(new[] { 1e-3, 1e6 }, 1)]
    [InlineData(new[] { 0.6, 0.3, 0.15, 0.075, 0.03 }, 2.2)]
    public void K_moves_steps_off_their_bounds(double[] slopes, double digits)
    {
        var (sizer, model) = Plane(1, slopes, 0.5);

        sizer.Resize(model, new double[slopes.Length], [.. Enumerable.Range(0, slopes.Length)]);

        Assert.Equal(digits, sizer.Digits, 1e-12);
    }

    [Fact]
    public void K_stops_at_four()
    {
        var (sizer, model) = Plane(1, [0], 0.5);

        for (int i = 0; i < 20; i++)
        {
            sizer.Resize(model, [0], [0]);
        }

        Assert.Equal(4, sizer.Digits);
    }

    [Fact]
    public void The_first_model_takes_the_initial_steps_and_then_the_sized_ones()
    {
        var (model, steps) = Linearize(x => [2 + (10 * (x[0] - 0.5)) - (4 * (x[1] - 0.5))], [0.5, 0.5]);

        AssertNear([0.005, 0.005, 0.02, 0.05], steps, 1e-9);
        AssertNear([10, -4], [.. model.Columns.Select(column => column[0])], 1e-9);
    }

    [Fact]
    public void Only_a_step_whose_change_had_the_wrong_sign_is_taken_again()
    {
        // The objective stays positive, so (13) as printed would see nothing. Along x1 the slope is -2 over 0.005, which asks
        // for a step of 0.05; over that it is +16, which asks for 0.00625; over that -1.5, which asks for 0.0667.
        var (model, steps) = Linearize(x => [1 + (5 * x[0]) - (4 * x[1]) + (400 * x[1] * x[1])], [0, 0]);

        AssertNear([0.005, 0.005, 0.02, 0.05, 0.00625, 0.1 / 1.5], steps, 1e-8);
        Assert.Equal(-4 + (400 * 0.1 / 1.5), model.Columns[1][0], 1e-6);
    }

    [Fact]
    public void A_step_turns_round_at_a_bound_and_at_an_invalid_design()
    {
        var (model, steps) = Linearize(x => x[1] > 0.5 ? null : [(10 * x[0]) + (4 * x[1]) - 10], [1, 0.5]);

        AssertNear([0.005, -0.005, -0.005, -0.02, 0.05, -0.05], steps, 1e-9);
        AssertNear([10, 4], [.. model.Columns.Select(column => column[0])], 1e-9);
    }

    [Fact]
    public void A_parameter_that_cannot_move_does_not_stop_the_others()
    {
        var model = new FormulaModel(x => Math.Abs(x[1] - 0.5) > 1e-6 ? null : [1 + x[0] + x[1]]);

        var result = Minimize(new Problem(Box(2), model, new Goal(First)), [0.9, 0.5], true);

        AssertNear([0, 0.5], result.Best.Design, 1e-6);
    }

    [Fact]
    public void A_rejected_step_costs_no_new_Jacobian()
    {
        var problem = new Problem(Box(1, -5, 5), new FormulaModel(x => [1 + (x[0] * x[0])]), new Goal(First));

        var history = Minimize(problem, [1], true, new() { InitialRadius = 1 }).History;

        var rejected = history.First(record => record.Purpose == SimulationPurpose.Trial);
        Assert.False(rejected.Accepted);
        Assert.Equal(SimulationPurpose.Trial, history[rejected.Number].Purpose);
    }

    private static (StepSizer Sizer, LinearModel Model) Plane(double value, double[] slopes, double at)
    {
        var centre = new Sample([.. slopes.Select(_ => at)], [value], new Score(value, 0));
        var sizer = new StepSizer(new Problem(Box(slopes.Length), null, new Goal(First)));
        return (sizer, new LinearModel(centre, [.. slopes.Select(slope => new[] { slope })]));
    }

    private static (LinearModel Model, double[] Steps) Linearize(Func<double[], double[]> formula, double[] centre)
    {
        var model = new FormulaModel(formula);
        var simulator = new Simulator(new Problem(Box(centre.Length), model, new Goal(First)), new(), [], CancellationToken.None);
        var linear = new AdaptiveDifferences().Linearize(simulator.RunStart(centre, false), null, simulator);
        return (linear, [.. model.Runs.Skip(1).Select(design => design.Sum() - centre.Sum())]);
    }
}
