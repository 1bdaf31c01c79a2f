using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <summary>
/// Polls both ways along every axis, then tries all the moves that helped at once. A poll in vain halves the step.
/// </summary>
internal static class PatternSearch
{
    // Far finer than any step, and far coarser than the rounding of a step there and back.
    private const int Decimals = 12;

    private static readonly int[] Senses = [1, -1];

    public static StopReason Search(Simulator simulator, Sample start)
    {
        var centre = Candidate.Of(start, simulator);
        int count = centre.Point.Length;

        // The centre is the best of all so far, so no design is worth a second run.
        HashSet<string> visited = [Key(centre.Point)];
        Candidate[] Visit(IEnumerable<double[]> points) =>
            Candidate.Run(simulator, points.Where(point => visited.Add(Key(point))));
        while (simulator.Radius >= simulator.Options.Tolerance)
        {
            var moves = Enumerable.Range(0, count).SelectMany(d => Senses.Select(s => Axis(count, d, s * simulator.Radius)));
            var better = Candidate.Rank(Visit(moves.Select(move => Sum(centre.Point, move))).Where(poll => poll.Beats(centre)));
            if (better.Length == 0)
            {
                simulator.Radius /= 2;
                continue;
            }

            double[] all = [.. centre.Point.Select((x, d) =>
                better.Select(poll => poll.Point[d]).FirstOrDefault(y => y != x, x))];
            centre = Candidate.Rank([better[0], .. Visit([all])])[0];
        }

        return StopReason.SmallRadius;
    }

    private static string Key(double[] point) => string.Join(' ', Candidate.Clamp(point).Select(x => Math.Round(x, Decimals)));
}
