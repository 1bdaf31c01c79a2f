using Rtls.Optimization;
using static Rtls.Tests.Optimization.Cases;

namespace Rtls.Tests.Optimization;

/// <summary>The papers' strategies, led along a given path, against columns worked out on paper.</summary>
public sealed class JacobianStrategyTests
{
    // On x^2 a forward difference is 2x + h, and a central one 2x. The range is 10, and columns are per range.
    [Theory]
    [InlineData("fixed", 3, 62)]
    [InlineData("fixed", 10, 198)]
    [InlineData("precision", 3, 60.00316228)]
    [InlineData("user", 3, 65)]
    [InlineData("central", 3, 60)]
    [InlineData("central", 0, 5)]
    [InlineData("low", 3, 130)]
    public void Fixed_steps_give_their_known_errors(string kind, double at, double column)
    {
        var problem = new Problem([new("x", 0, 10) { DifferenceStep = 0.5 }], new BlackBox(x => [x[0] * x[0]]), new Goal(First))
        {
            LowFidelityModel = new BlackBox(x => [(2 * x[0] * x[0]) - 1000]),
        };
        var simulator = new Simulator(problem, new(), [], CancellationToken.None);
        Func<Parameter, double> step = kind switch
        {
            "fixed" => FixedDifferences.Fraction,
            "precision" => FixedDifferences.RootOfPrecision,
            _ => FixedDifferences.UsersOrFraction,
        };

        var model = new FixedDifferences(step, kind == "central", kind == "low")
            .Linearize(simulator.RunStart([at], false), null, simulator);

        Assert.Equal(column, model.Columns[0][0], 1e-6);
        Assert.Equal(at * at, model.Centre.Responses[0]);
        Assert.True(simulator.Best.Score.Objective >= 0);
    }

    // Sizes 5 to 3 and 1 to 3 are changes of -0.5 and +1, which (6) as printed would average to 0.25.
    [Fact]
    public void Gradient_changes_do_not_cancel() =>
        Assert.Equal(0.75, GradientMonitoring.Change(new Goal(Worst(2)), [3, 4, 0, 1], [0, -3, 3, 0]), 1e-12);

    [Theory]
    [InlineData(0.1, 5)]
    [InlineData(0.5, 1)]
    [InlineData(0.24, 4)]
    [InlineData(0.26, 3)]
    public void The_wait_falls_from_five_to_one_and_is_rounded(double change, int wait) =>
        Assert.Equal(wait, GradientMonitoring.Wait(change, 0.1, 0.5));

    [Fact]
    public void A_steady_gradient_is_renewed_every_fifth_time()
    {
        var walk = new Walk(new GradientMonitoring(false), x => x[0] + (x[1] * x[1]), [0.1, 0.1]);

        string[] renewed = [.. Enumerable.Range(2, 7).Select(i => walk.To([0.1 * i, 0.1 * i]))];

        Assert.Equal(["01", "1", "1", "1", "1", "01", "1"], renewed);
    }

    // The step (0.2, 0.03, 0.01) has the alignments 0.99, 0.15 and 0.05, and in a region of 0.08 the relocations 4.3, 0.65, 0.22.
    [Theory]
    [InlineData(true, 0.08, "1")]
    [InlineData(true, 0.001, "")]
    [InlineData(false, 0.08, "12")]
    [InlineData(false, 0.001, "12")]
    public void Each_column_is_updated_renewed_or_kept(bool accelerated, double radius, string renewed)
    {
        var walk = new Walk(new AdaptiveUpdates(accelerated), x => x.Sum(v => v * v), [0, 0, 0], radius);

        Assert.Equal(renewed, walk.To([0.2, 0.03, 0.01]));

        // The old columns are 0.02 each, so the model missed 0.041 - 0.0048 over a squared length of 0.041.
        double[] columns = [0.02 + (0.0362 * 0.2 / 0.041), renewed.Contains('1') ? 0.08 : 0.02, renewed.Contains('2')
            ? 0.04 : 0.02];
        AssertNear(columns, walk.Gradient, 1e-12);
    }

    [Fact]
    public void A_parameter_that_never_moves_is_still_renewed_in_time()
    {
        var walk = new Walk(new AdaptiveUpdates(true), x => x[0] + x[1], [0, 0]);

        Assert.Equal(["", "", "", "1", ""], Enumerable.Range(1, 5).Select(i => walk.To([0.1 * i, 0])).ToArray());
    }

    [Fact]
    public void Tuning_turns_to_Broyden_below_ten_tolerances()
    {
        var walk = new Walk(new LateBroyden(), x => x[0] * x[0], [0.1]);

        Assert.Equal(("0", ""), (walk.To([0.111]), walk.To([0.12])));
        Assert.Equal(0.111 + 0.12, walk.Gradient[0], 1e-12);
    }

    private sealed class Walk
    {
        private readonly IJacobianStrategy _strategy;
        private readonly Simulator _simulator;
        private LinearModel _model;

        public Walk(IJacobianStrategy strategy, Func<double[], double> formula, double[] start, double radius = 0.2)
        {
            var problem = new Problem(Box(start.Length), new BlackBox(x => [formula(x)]), new Goal(First));
            (_strategy, _simulator) = (strategy,
                new Simulator(problem, new() { InitialRadius = radius }, [], CancellationToken.None));
            _model = strategy.Linearize(_simulator.RunStart(start, false), null, _simulator);
        }

        public double[] Gradient => _model.Gradient(First);

        /// <summary>Accepts a step, and returns the numbers of the parameters that were then differenced.</summary>
        public string To(double[] design)
        {
            var reached = _simulator.RunTrial(design, false, _ => true);
            int runs = _simulator.History.Count;
            _strategy.Review(new Trial(_model.Centre, new Step([], default, 0, 0), _simulator.Radius, reached, 0.5), _simulator);
            _model = _strategy.Linearize(reached, _model, _simulator);
            return string.Concat(
                _simulator.History.Skip(runs).Select(run => _model.Parameters.Single(d => run.Design[d] != design[d])));
        }
    }
}
