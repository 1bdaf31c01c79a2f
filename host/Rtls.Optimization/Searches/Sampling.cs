namespace Rtls.Optimization;

/// <summary>Random points of the unit cube.</summary>
internal static class Sampling
{
    public static double[] Uniform(this Random random, int dimensions) =>
        [.. Enumerable.Range(0, dimensions).Select(_ => random.NextDouble())];

    /// <summary>Along every axis, one point falls in each of <paramref name="count"/> equal intervals.</summary>
    public static double[][] LatinHypercube(this Random random, int count, int dimensions)
    {
        double[][] axes =
        [
            .. Enumerable.Range(0, dimensions).Select(_ => random.Uniform(count)
                .Select((offset, i) => (i + offset) / count).OrderBy(_ => random.NextDouble()).ToArray()),
        ];
        return [.. Enumerable.Range(0, count).Select(i => axes.Select(axis => axis[i]).ToArray())];
    }

    /// <summary>The start, and a Latin hypercube for the rest.</summary>
    public static Candidate[] Population(this Random random, Simulator simulator, Sample start, int count) =>
        [Candidate.Of(start, simulator), .. Candidate.Run(simulator, random.LatinHypercube(count - 1, start.Design.Length))];
}
