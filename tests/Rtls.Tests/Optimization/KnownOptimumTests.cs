using Rtls.Optimization;
using static Rtls.Tests.Optimization.Cases;

namespace Rtls.Tests.Optimization;

/// <summary>Whole runs, with either Jacobian, on problems whose optimum is known in closed form.</summary>
public sealed class KnownOptimumTests
{
    private static readonly Parameter[] Sides = [new("a", 6, 30), new("b", 10, 30)];
    private static readonly Measure Area = Measure.Largest("area", [2]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_best_cubic_under_x_to_the_fourth_leaves_a_Chebyshev_polynomial(bool differences)
    {
        // T4 / 8 = x^4 - x^2 + 1/8, and the grid holds its extrema.
        double[] grid = [.. Grid(0, Math.PI, 41).Select(Math.Cos)];
        static double Error(double[] c, double x) => Math.Pow(x, 4) - c.Select((ci, i) => ci * Math.Pow(x, i)).Sum();
        var model = new FormulaModel(c => [.. grid.SelectMany(x => new[] { Error(c, x), -Error(c, x) })]);
        var goal = new Goal(Measure.Largest("error", Enumerable.Range(0, 2 * grid.Length)));

        var result = Minimize(new Problem(Box(4, -2, 2), model, goal), [1, 1, -1, -1], differences);

        AssertNear([-0.125, 0, 1, 0], result.Best.Design, 1e-6);
        Assert.Equal(0.125, result.Best.Score.Objective, 1e-7);
    }

    [Theory]
    [InlineData(false, 0, 2e-4)]
    [InlineData(true, 0, 2e-4)]
    [InlineData(false, 1e-3, 5e-3)]
    [InlineData(true, 1e-3, 1e-2)]
    public void A_three_section_transformer_reaches_equal_ripple(bool differences, double noise, double tolerance)
    {
        // For a 10:1 step over 100 % bandwidth, |S11|^2 / (1 - |S11|^2) = (81 / 40) / T3(sec 45 degrees)^2, and T3^2 = 50.
        const double Ratio = 81.0 / 40 / 50;
        var model = new FormulaModel(z =>
            Pairs(Grid(Math.PI / 4, 3 * Math.PI / 4, 101).Select(radians => Reflection(z.Select(zi => (zi, radians)), 10))))
        { Noise = noise };

        var result = Minimize(new Problem(Box(3, 1, 10), model, new Goal(Worst(101))), [1, 5, 9], differences);

        Assert.Equal(Math.Sqrt(Ratio / (1 + Ratio)), result.Best.Score.Objective, tolerance);
        Assert.Equal(Math.Sqrt(10), result.Best.Design[1], 200 * tolerance);
        Assert.Equal(model.Runs.Count, result.Simulations);
        Assert.InRange(result.Simulations, 2, differences ? 120 : 30);
    }

    [Theory]
    [InlineData(false, 10, 17)]
    [InlineData(true, 10, 17)]
    [InlineData(false, 6, 10)]
    [InlineData(false, 30, 30)]
    [InlineData(true, 30, 30)]
    public void The_least_reflection_within_an_area_meets_the_limit(bool differences, double a, double b)
    {
        var goal = new Goal(Worst(1), new Limit(Area, 170));

        var result = Minimize(new Problem(Sides, new FormulaModel(Plate), goal), [a, b], differences);

        Assert.True(result.IsFeasible);
        Assert.InRange(result.Best.Design[0] * result.Best.Design[1], 169.8, 170);
        Assert.Equal(Math.Sqrt(2 * 3 * 4 / 170.0), result.Best.Score.Objective, 2e-4);
    }

    [Theory]
    [InlineData(false, 0, 0.2)]
    [InlineData(true, 0, 0.2)]
    [InlineData(false, 1e-3, 4)]
    [InlineData(true, 1e-3, 8)]
    public void The_least_area_for_ten_decibels_is_found_from_outside_the_limit(bool differences, double noise, double tolerance)
    {
        var goal = new Goal(Area, new Limit(Worst(1), Math.Sqrt(0.1)));

        var result = Minimize(new Problem(Sides, new FormulaModel(Plate) { Noise = noise }, goal), [6, 10], differences);

        Assert.False(result.History[0].Score.Value.IsFeasible);
        Assert.True(result.IsFeasible && Worst(1).Of(result.Best.Responses) <= Math.Sqrt(0.1));
        Assert.Equal(2 * 3 * 4 / 0.1, result.Best.Score.Objective, tolerance);
    }

    [Fact]
    public void Steps_along_a_curved_limit_mostly_stay_inside_it()
    {
        // Every tangent leaves the disc, so a step aimed at the linearized limit would always be infeasible.
        var model = new FormulaModel(x => [(3 * x[0]) + (4 * x[1]), (x[0] * x[0]) + (x[1] * x[1])]);

        var result = Minimize(new Problem(Box(2, -2, 2), model, new Goal(First, new Limit(Second, 1))), [1, 0], false);

        Assert.Equal(-5, result.Best.Score.Objective, 1e-3);
        Assert.InRange(result.History.Count(record => !record.Score.Value.IsFeasible), 0, 1);
    }

    [Fact]
    public void Two_limits_of_different_size_meet_in_a_corner()
    {
        var model = new FormulaModel(x => [-x[0] - x[1], 1e9 * x[0] * x[0], 1e-3 * (x[1] - x[0])]);
        var goal = new Goal(First, new Limit(Second, 0.25e9), new Limit(Measure.Largest("gap", [2]), 0));

        var result = Minimize(new Problem(Box(2), model, goal), [0.1, 0.9], false);

        Assert.True(result.IsFeasible);
        AssertNear([0.5, 0.5], result.Best.Design, 1e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_impossible_limit_gives_the_least_infeasible_design_and_says_so(bool differences)
    {
        var goal = new Goal(Area, new Limit(Worst(1), 0.01));

        var result = Minimize(new Problem(Sides, new FormulaModel(Plate), goal), [10, 17], differences);

        Assert.False(result.IsFeasible);
        AssertNear([30, 30], result.Best.Design, 1e-4);
        Assert.Equal(((5.0 / 30) - 0.01) / 0.01, result.Best.Score.Violation, 1e-4);
    }

    // |S|^2 = (3/a)^2 + (4/b)^2 >= 2 * 3 * 4 / (a b), with equality where the two parts are equal.
    private static double[] Plate(double[] x) => [3 / x[0], 4 / x[1], x[0] * x[1]];
}
