using System.Numerics;
using Rtls.Optimization;

namespace Rtls.Tests.Optimization;

/// <summary>Parts from which the tests build their problems.</summary>
internal static class Cases
{
    public static readonly Measure First = Measure.Largest("first", [0]);
    public static readonly Measure Second = Measure.Largest("second", [1]);

    public static Parameter[] Box(int count, double lower = 0, double upper = 1) =>
        [.. Enumerable.Range(0, count).Select(d => new Parameter($"x{d}", lower, upper))];

    public static Measure Worst(int count) => Measure.WorstMagnitude("worst", Enumerable.Range(0, count).Select(i => 2 * i));

    public static double[] Pairs(IEnumerable<Complex> values) => [.. values.SelectMany(z => new[] { z.Real, z.Imaginary })];

    public static IEnumerable<double> Grid(double from, double to, int count) =>
        Enumerable.Range(0, count).Select(i => from + ((to - from) * i / (count - 1)));

    public static OptimizationResult Minimize(
        Problem problem, double[] start, bool differences, OptimizerOptions options = null) =>
        Optimizer.Minimize(
            problem,
            start,
            (options ?? new()) with { Method = differences ? "adaptive-differences" : "solver-jacobian" },
            CancellationToken.None);

    public static OptimizationResult Run(Problem problem, double[] start, string method, int budget = 1000, int seed = 0) =>
        Optimizer.Minimize(
            problem, start, new() { Method = method, MaxSimulations = budget, Seed = seed }, CancellationToken.None);

    /// <summary>The reflection of lossless lines between a unit source and a load, listed from the source.</summary>
    public static Complex Reflection(IEnumerable<(double Impedance, double Radians)> lines, Complex load)
    {
        var input = load;
        foreach (var (impedance, radians) in lines.Reverse())
        {
            var (sin, cos) = Math.SinCos(radians);
            var turn = new Complex(0, sin);
            input = impedance * ((input * cos) + (impedance * turn)) / ((impedance * cos) + (input * turn));
        }

        return (input - 1) / (input + 1);
    }

    public static void AssertNear(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }
}
