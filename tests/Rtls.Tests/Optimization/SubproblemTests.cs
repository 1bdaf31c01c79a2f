using Rtls.Optimization;
using static Rtls.Tests.Optimization.Cases;

namespace Rtls.Tests.Optimization;

public sealed class SubproblemTests
{
    private static readonly double[] Middle = [0.5, 0.5];

    [Theory]
    [InlineData(0.1, 1)]
    [InlineData(1e-6, 1)]
    [InlineData(0.1, 1e9)]
    [InlineData(0.1, 1e-9)]
    public void A_plane_is_descended_to_the_edge_of_the_ball_at_any_scale(double radius, double unit)
    {
        var step = Solve(new Goal(First), Middle, [7 * unit], [[3 * unit], [-4 * unit]], radius);

        AssertNear([-0.6 * radius, 0.8 * radius], step.Move, 1e-6 * radius);
        Assert.Equal((7 - (5 * radius)) * unit, step.Predicted.Objective, 1e-7 * radius * unit);
    }

    [Fact]
    public void What_a_bound_denies_one_parameter_goes_to_the_other() =>
        AssertNear([-0.05, -0.12], Solve(new Goal(First), [0.05, 0.5], [0], [[1], [1]], 0.13).Move, 1e-7);

    [Fact]
    public void A_complex_response_moves_straight_towards_zero()
    {
        var step = Solve(new Goal(Worst(1)), Middle, [0.3, 0.4], [[0, 1], [1, 0]], 0.1);

        AssertNear([-0.08, -0.06], step.Move, 1e-5);
        Assert.Equal(0.4, step.Predicted.Objective, 1e-8);
    }

    [Fact]
    public void The_minimax_of_three_distances_is_the_circumcentre()
    {
        // The corners (0, 0), (0.4, 0) and (0.1, 0.3) make an acute triangle.
        var step = Solve(new Goal(Worst(3)), Middle, [0, 0, -0.4, 0, -0.1, -0.3], [[1, 0, 1, 0, 1, 0], [0, 1, 0, 1, 0, 1]], 1);

        AssertNear([0.2, 0.1], step.Move, 1e-7);
    }

    [Fact]
    public void A_parameter_without_effect_stays_put() =>
        AssertNear([-0.1, 0], Solve(new Goal(First), [0.1, 0], [0], [[1], [0]], 1).Move, 0.02);

    [Fact]
    public void Weights_tilt_the_step()
    {
        var goal = new Goal([new WeightedMeasure(First, 3), new WeightedMeasure(Second, 0.04)]);

        AssertNear([-0.06, -0.08], Solve(goal, Middle, [1, 1], [[1, 0], [0, 100]], 0.1).Move, 1e-6);
    }

    [Fact]
    public void An_active_limit_is_met_and_priced_at_its_multiplier()
    {
        // Least -x - y with 10 + 100 x <= 16 on the ball of 0.1: (0.06, 0.08), where a unit of x is worth 1 - 6/8.
        var step = Solve(new Goal(First, new Limit(Second, 16)), Middle, [0, 10], [[-1, 100], [-1, 0]], 0.1);

        AssertNear([0.06, 0.08], step.Move, 1e-6);
        Assert.True(step.Predicted.IsFeasible);
        Assert.Equal(0.25 / 100 * 16, step.LimitPrice, 1e-4);
    }

    [Fact]
    public void A_limit_out_of_reach_is_approached_whatever_the_objective_wants()
    {
        var step = Solve(new Goal(First, new Limit(Second, 1)), Middle, [0, 5], [[-1e6, 1], [1e6, 0]], 0.1);

        AssertNear([-0.1, 0], step.Move, 1e-4);
        Assert.Equal(3.9, step.Predicted.Violation, 1e-6);
    }

    [Fact]
    public void The_back_off_grows_with_the_square_of_the_step()
    {
        // x + 5 x^2 <= 0.15 holds up to x = 0.1.
        var step = Solve(new Goal(First, new Limit(Second, 0.15)), [0.5], [0, 0], [[-1, 1]], 0.4, curvature: 5);

        Assert.Equal(0.1, step.Move[0], 1e-6);
    }

    [Fact]
    public void No_point_of_the_region_beats_the_step()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            CheckRandomProblem(new Random(seed));
        }
    }

    // The problem is convex, so a step that no point near it improves on is the best of all.
    private static void CheckRandomProblem(Random random)
    {
        double[] Draw(int count, double size) =>
            [.. Enumerable.Range(0, count).Select(_ => size * ((2 * random.NextDouble()) - 1))];
        var (count, terms, radius) = (random.Next(1, 12), random.Next(1, 20), Math.Pow(10, -5 * random.NextDouble()));
        double[] centre = [.. Draw(count, 0.7).Select(x => Math.Clamp(x + 0.5, 0, 1))];
        double[] responses = Draw((2 * terms) + 1, 1);
        double[][] columns = [.. centre.Select(_ => Draw(responses.Length, Math.Pow(10, random.Next(-3, 3))))];
        var (worst, last) = (Worst(terms), Measure.Largest("last", [2 * terms]));
        var (minimized, limited) = random.Next(2) == 0 ? (worst, last) : (last, worst);
        var goal = new Goal(minimized, new Limit(limited, limited.Of(responses) + (radius * random.NextDouble())));
        var model = new LinearModel(new Sample(centre, responses, default), columns);

        var step = Solve(goal, centre, responses, columns, radius);

        Assert.True(step.Length <= radius * (1 + 1e-7) && step.Predicted.IsFeasible, $"{step} {radius}");
        Assert.All(centre.Zip(step.Move), pair => Assert.InRange(pair.First + pair.Second, -1e-8, 1 + 1e-8));
        for (int i = 0; i < 100; i++)
        {
            double[] shift = Draw(count, radius * Math.Pow(10, -3 * random.NextDouble()));
            double[] move = [.. centre.Select((x, d) => Math.Clamp(x + step.Move[d] + shift[d], 0, 1) - x)];
            double shrink = Math.Min(1, radius / Math.Sqrt(move.Sum(x => x * x)));
            var rival = goal.Score(model.Predict([.. move.Select(x => x * shrink)]));
            double slack = 1e-5 * radius * model.Slope(minimized);
            Assert.False(rival.IsFeasible && rival.Objective < step.Predicted.Objective - slack, $"{rival} beats {step}");
        }
    }

    private static Step Solve(
        Goal goal, double[] centre, double[] responses, double[][] columns, double radius, double curvature = 0)
    {
        var model = new LinearModel(new Sample(centre, responses, goal.Score(responses)), columns);
        return Subproblem.Solve(new Problem(Box(centre.Length), null, goal), model, radius, [curvature]);
    }
}
