using System.Numerics;
using Rtls.Optimization;
using static Rtls.Tests.Optimization.Cases;

namespace Rtls.Tests.Optimization;

/// <summary>What the entry point promises of every method.</summary>
public sealed class EveryMethodTests
{
    private static readonly double[] Sweep = [.. Grid(0.5, 2, 16)];
    private static readonly double[] Start = [0.7, 1.9];

    public static TheoryData<string> Names => [.. Optimizer.Methods.Select(method => method.Name)];

    [Fact]
    public void No_released_name_is_lost() => Assert.Superset(
        new HashSet<string>(
            ("auto response-model solver-jacobian adaptive-differences fixed-differences precision-differences user-differences "
            + "central-differences variable-fidelity gradient-monitoring variable-fidelity-monitoring adaptive-updates "
            + "broyden-updates simplex-predictors quasi-gradient-simplex nelder-mead pattern-search particle-swarm "
            + "genetic kriging").Split(' ')),
        Optimizer.Methods.Select(method => method.Name).ToHashSet());

    [Theory]
    [MemberData(nameof(Names))]
    public void It_meets_a_limit_within_the_bounds_and_past_invalid_designs(string method)
    {
        var (problem, high, low) = Resonator();

        var result = Run(problem, Start, method, method == "kriging" ? 50 : 400);

        // On resonance, with the least resistance allowed, the reflection is (1.5 - 1) / (1.5 + 1).
        Assert.True(result.IsFeasible);
        Assert.InRange(result.Best.Score.Objective, 0.2, 0.215);
        Assert.All(high.Runs.Concat(low.Runs).SelectMany(design => design), value => Assert.InRange(value, 0.6, 2));
        Assert.Equal(
            (high.Runs.Count + low.Runs.Count, low.Runs.Count), (result.Simulations, result.History.Count(r => r.IsLowFidelity)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_keeps_its_budget_and_repeats_whatever_the_batch_size(string method)
    {
        foreach (int budget in new[] { 1, 2, 7, 23 })
        {
            var (single, batched) = (Run(Resonator(1).Problem, Start, method, budget, 5),
                Run(Resonator(4).Problem, Start, method, budget, 5));

            Assert.InRange(single.Simulations, 1, budget);
            Assert.Equal(single.History.Select(run => run.Design), batched.History.Select(run => run.Design));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_returns_the_start_if_nothing_else_is_valid_or_better(string method)
    {
        double[] responses = Resonate(Start);
        foreach (var model in new FormulaModel[] { new(_ => responses), new(x => x.SequenceEqual(Start) ? responses : null) })
        {
            Assert.Equal(
                Start, Run(Resonator().Problem with { Model = model, LowFidelityModel = model }, Start, method, 40).Best.Design);
        }
    }

    [Theory]
    [InlineData("solver-jacobian", "its own Jacobian")]
    [InlineData("user-differences", "a step for 'x0'")]
    [InlineData("variable-fidelity", "low-fidelity")]
    [InlineData("simplex-predictors", "target frequencies")]
    [InlineData("newton", "nelder-mead")]
    public void A_method_says_what_it_lacks(string method, string words)
    {
        var problem = new Problem(Box(1), new BlackBox(x => x), new Goal(First));

        Assert.Contains(
            words, Assert.Throws<InvalidProblemException>(() => Run(problem, [0], method)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Auto_says_what_it_picked()
    {
        var problem = Resonator().Problem;

        var (own, blind) = (Run(problem, Start, "auto", 1),
            Run(problem with { Model = new BlackBox(Resonate) }, Start, "auto", 1));

        Assert.Equal(("solver-jacobian", "response-model"), (own.Method, blind.Method));
        Assert.Contains("low-fidelity", blind.MethodReason, StringComparison.Ordinal);
        Assert.Null(Run(problem, Start, "genetic", 1).MethodReason);
    }

    // A series resonator at x[0] with the resistance x[1], which must be 1.5 or more.
    private static double[] Resonate(double[] x) => x[0] > 1.7 ? null :
        [.. Pairs(Sweep.Select(f => new Complex(x[1], (f / x[0]) - (x[0] / f))).Select(z => (z - 1) / (z + 1))), -x[1]];

    private static (Problem Problem, FormulaModel High, FormulaModel Low) Resonator(int batchSize = 1)
    {
        var high = new FormulaModel(Resonate) { BatchSize = batchSize };
        var low = new FormulaModel(x => Resonate([1.01 * x[0], x[1]])) { BatchSize = batchSize };
        var goal = new Goal(Measure.WorstMagnitude("s11", [14]), new Limit(Measure.Largest("resistance", [32]), -1.5));
        var problem = new Problem([.. Box(2, 0.6, 2).Select(parameter => parameter with { DifferenceStep = 0.01 })], high, goal)
        {
            LowFidelityModel = low,
            Resonances = new(Sweep, [.. Sweep.Select((_, i) => 2 * i)], [Sweep[7]]),
        };
        return (problem, high, low);
    }
}
