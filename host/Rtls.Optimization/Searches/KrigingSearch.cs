using MathNet.Numerics.Distributions;
using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <summary>
/// Kriging of the objective and of each limited measure. Each infill has the largest expected improvement times the chance of
/// meeting the limits; until a design meets them, that chance alone counts.
/// </summary>
internal sealed class KrigingSearch(Simulator simulator)
{
    // A fit costs the cube of its size, so it keeps the best designs and the newest.
    private const int LeastFitted = 50;
    private const int InfillsPerRefit = 3;
    private const int DrawsPerScale = 15;

    private static readonly double[] Scales = [0.3, 0.1, 0.03, 0.01];

    private readonly Random _random = new(simulator.Options.Seed);

    private IReadOnlyList<Limit> Limits => simulator.Problem.Goal.Limits;

    public static double ExpectedImprovement(double best, double mean, double deviation)
    {
        double z = (best - mean) / deviation;
        return deviation > 0 ? deviation * ((z * Normal.CDF(0, 1, z)) + Normal.PDF(0, 1, z)) : Math.Max(0, best - mean);
    }

    public StopReason Search(Sample start)
    {
        int count = start.Design.Length;
        List<Candidate> known = [.. _random.Population(simulator, start, 3 * (count + 1))];
        var smoothness = new Smoothness(0.5, 1e-3);
        for (int infill = 0; ; infill++)
        {
            int half = Math.Max(LeastFitted, 4 * (count + 1)) / 2;
            var ranked = Candidate.Rank(known);
            Candidate[] fitted = [.. ranked.Take(half).Union(Enumerable.Reverse(known)).Take(2 * half)];

            // An invalid design counts as the worst valid one, which keeps the search away from it.
            var worst = fitted.Where(c => c.Sample is not null).Select(c => Outputs(c.Sample!)).Aggregate(Highest);
            double[][] outputs = [.. fitted.Select(c => c.Sample is null ? worst : Outputs(c.Sample))];
            double[] level = [.. worst.Select((_, k) => outputs.Average(row => row[k]))];
            var process = new GaussianProcess(
                [.. fitted.Select(c => Difference(c.Point, ranked[0].Point))],
                [.. outputs.Select(row => Difference(row, level))],
                smoothness);
            process = infill % InfillsPerRefit == 0 ? process.Refit() : process;
            smoothness = process.Smoothness;

            double[] point = Infill(ranked[0], x => Promise(process, level, ranked[0], x));
            known.Add(Candidate.Run(simulator, point));
        }
    }

    private static double[] Highest(double[] a, double[] b) => [.. a.Zip(b, Math.Max)];

    private double[] Outputs(Sample sample) =>
        [sample.Score.Objective, .. Limits.Select(limit => limit.Measure.Of(sample.Responses) - limit.Upper)];

    private static double Promise(GaussianProcess process, double[] level, Candidate best, double[] point)
    {
        double[] offset = Difference(point, best.Point);
        var (means, deviations) = (Sum(level, process.Mean(offset)), process.Deviations(offset));
        double chance = means.Zip(deviations).Skip(1)
            .Aggregate(1.0, (product, excess) => product * Normal.CDF(excess.First, Math.Max(excess.Second, double.Epsilon), 0));
        return best.Score.IsFeasible ? chance * ExpectedImprovement(best.Score.Objective, means[0], deviations[0]) : chance;
    }

    /// <summary>Draws over the whole cube and round the best design, then ever closer round the most promising draw.</summary>
    private double[] Infill(Candidate best, Func<double[], double> promise)
    {
        IEnumerable<double[]> Round(double[] point, double scale) => Enumerable.Range(0, DrawsPerScale)
            .Select(_ => Candidate.Clamp([.. point.Select(x => Normal.Sample(_random, x, scale))]));
        double[] infill = _random.LatinHypercube(DrawsPerScale, best.Point.Length)
            .Concat(Round(best.Point, Scales[_random.Next(Scales.Length)])).MaxBy(promise)!;
        return Scales[1..].Aggregate(infill, (point, scale) => Round(point, scale).Prepend(point).MaxBy(promise)!);
    }
}
