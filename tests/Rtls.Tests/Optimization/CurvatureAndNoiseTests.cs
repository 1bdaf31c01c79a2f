using Rtls.Optimization;
using static Rtls.Tests.Optimization.Cases;

namespace Rtls.Tests.Optimization;

/// <summary>The two methods that auto picks from, on what defeats a plain linear model.</summary>
public sealed class CurvatureAndNoiseTests
{
    [Fact]
    public void The_process_recovers_slopes_and_curvature()
    {
        double[][] points = [.. Grid(-0.2, 0.2, 5).SelectMany(x => Grid(-0.2, 0.2, 5).Select(y => new[] { x, y }))];
        var process = new GaussianProcess(
            points, [.. points.Select(p => new[] { Math.Sin(p[0] + (2 * p[1])), p[0] * p[0] })], new(1, 1e-6));

        var (sin, cos) = Math.SinCos(0.11);
        double[] at = [0.05, 0.03];
        AssertNear([sin, 0.0025], process.Mean(at), 1e-4);
        AssertNear([cos, 0.1, 2 * cos, 0], [.. process.Slopes(at).SelectMany(column => column)], 1e-3);
        AssertNear([6 - sin, -2 * sin, -2 * sin, -4 * sin], process.Hessian(at, [1, 3]).ToRowMajorArray(), 1e-2);
    }

    [Theory]
    [InlineData("response-model", 100)]
    [InlineData("solver-jacobian", 100)]
    public void Rosenbrocks_valley_is_followed_round_its_bend(string method, int budget)
    {
        var model = new FormulaModel(x => [(100 * Math.Pow(x[1] - (x[0] * x[0]), 2)) + Math.Pow(1 - x[0], 2)]);

        AssertNear([1, 1], Run(new Problem(Box(2, -2, 2), model, new Goal(First)), [-1.2, 1], method, budget).Best.Design, 0.1);
    }

    [Theory]
    [InlineData(0, 2e-4)]
    [InlineData(3e-3, 1e-2)]
    public void The_response_model_finds_equal_ripple_in_thirty_runs(double noise, double tolerance)
    {
        var model = new FormulaModel(z =>
            Pairs(Grid(Math.PI / 4, 3 * Math.PI / 4, 41).Select(radians => Reflection(z.Select(zi => (zi, radians)), 10))))
        { Noise = noise };

        var result = Run(new Problem(Box(3, 1, 10), model, new Goal(Worst(41))), [1, 5, 9], "response-model", 30);

        // Chebyshev's |S11|^2 / (1 - |S11|^2) is 81 / 2000.
        Assert.Equal(Math.Sqrt(81.0 / 2081), result.Best.Score.Objective, tolerance);
    }

    [Theory]
    [InlineData(0.005)]
    [InlineData(0.05)]
    [InlineData(0.2)]
    public void Ripple_on_the_slopes_does_not_hold_the_loop(double radius)
    {
        // Slopes fall to a third of the trend's, with a period of 0.02 of the range. Without ripple the least area is 240.
        static double Rippled(double side) => side + (0.05 * Math.Sin(13 * side));
        var model = new FormulaModel(x => [3 / Rippled(x[0]), 4 / Rippled(x[1]), x[0] * x[1]]);
        var problem = new Problem(
            Box(2, 6, 30), model, new Goal(Measure.Largest("area", [2]), new Limit(Worst(1), Math.Sqrt(0.1))));

        var result = Optimizer.Minimize(
            problem, [7, 10], new() { InitialRadius = radius, MaxSimulations = 80 }, CancellationToken.None);

        Assert.True(result.IsFeasible);
        Assert.InRange(result.Best.Score.Objective, 230, 250);
    }
}
