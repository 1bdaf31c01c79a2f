using MathNet.Numerics.Distributions;

namespace Rtls.Optimization;

/// <summary>
/// Real-coded: tournaments of two, blend crossover, Gaussian mutation; the best of parents and children live on.
/// </summary>
internal static class GeneticSearch
{
    private const double Blend = 0.5;
    private const double MutatedGenes = 0.5;
    private const double MutationSize = 0.1;

    public static StopReason Search(Simulator simulator, Sample start)
    {
        var random = new Random(simulator.Options.Seed);
        int size = 14 + (2 * start.Design.Length);
        var ranked = Candidate.Rank(random.Population(simulator, start, size));
        while ((simulator.Radius = Candidate.Spread(ranked)) >= simulator.Options.Tolerance)
        {
            var children = ranked.Select(_ => Child(Parent(ranked, random).Point, Parent(ranked, random).Point, random));
            ranked = Candidate.Rank([.. ranked, .. Candidate.Run(simulator, children)])[..size];
        }

        return StopReason.SmallRadius;
    }

    public static T Parent<T>(T[] ranked, Random random) =>
        ranked[Math.Min(random.Next(ranked.Length), random.Next(ranked.Length))];

    public static double[] Child(double[] mother, double[] father, Random random) =>
    [
        .. mother.Zip(father, (a, b) => a + ((((1 + (2 * Blend)) * random.NextDouble()) - Blend) * (b - a))
            + (random.NextDouble() < MutatedGenes / mother.Length ? Normal.Sample(random, 0, MutationSize) : 0)),
    ];
}
