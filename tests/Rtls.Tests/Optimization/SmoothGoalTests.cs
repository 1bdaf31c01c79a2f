using Rtls.Optimization;
using static Rtls.Tests.Optimization.Cases;

namespace Rtls.Tests.Optimization;

public sealed class SmoothGoalTests
{
    // Equations (14) to (17) of Bekasiewicz (2023), without the factor 2 that its own table contradicts.
    private static readonly Goal Miniature = new([Worst(1), Measure.Largest("area", [2])], m =>
    {
        var (excessDb, spareMm2) = ((20 * Math.Log10(m[0])) + 10, 180 - m[1]);
        double c1 = Math.Pow(Math.Max(excessDb / 10, 0), 2);
        double c2 = Math.Max(spareMm2 / 180, 0);
        double c3 = Math.Abs(spareMm2) / Math.Max(Math.Abs(excessDb), 1e-2);
        return m[1] + (1000 * c1 * (1 + (c2 * c3)));
    });

    [Theory]
    [InlineData(-9.44, 169.88, 176.25)]
    [InlineData(-8.36, 178.70, 205.65)]
    public void The_corrected_objective_gives_the_papers_table(double db, double areaMm2, double objective) =>
        Assert.Equal(objective, Miniature.Score([Math.Pow(10, db / 20), 0, areaMm2]).Objective, 0.15);

    [Theory]
    [InlineData("solver-jacobian")]
    [InlineData("adaptive-differences")]
    [InlineData("response-model")]
    public void Area_is_traded_against_its_penalty(string method)
    {
        // At its best shape a plate has |S|^2 = 24 / area, which leaves a search along one line.
        var model = new FormulaModel(x => [3 / x[0], 4 / x[1], x[0] * x[1]]);
        double least = Grid(100, 300, 20001).Min(area => Miniature.Score([Math.Sqrt(24 / area), 0, area]).Objective);

        var result = Run(new Problem(Box(2, 6, 30), model, Miniature), [25, 8], method);

        Assert.Equal(least, result.Best.Score.Objective, 0.2);
    }

    [Fact]
    public void A_measure_can_be_raised_up_to_a_limit()
    {
        var goal = new Goal([First], m => Math.Exp(-m[0]), new Limit(Second, 1));
        var model = new FormulaModel(x => [(3 * x[0]) + (4 * x[1]), (x[0] * x[0]) + (x[1] * x[1])]);

        AssertNear([0.6, 0.8], Run(new Problem(Box(2, -2, 2), model, goal), [1.5, -1], "auto").Best.Design, 0.02);
    }
}
